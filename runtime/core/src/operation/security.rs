//! Which credentials an operation asks for, and where in a request each stands.

use specus_common::Json;

use crate::fault::Location;

/// The schemes of one `Security` trait, in the order of its methods.
pub struct Schemes(&'static [Scheme]);

impl Schemes {
    /// Takes what the macro wrote.
    pub const fn new(schemes: &'static [Scheme]) -> Self {
        Self(schemes)
    }

    /// Each scheme.
    pub fn iter(&self) -> impl Iterator<Item = &'static Scheme> + use<> {
        self.0.iter()
    }

    fn named(&self, name: &str) -> Option<(usize, &'static Scheme)> {
        self.0.iter().enumerate().find(|(_, scheme)| scheme.name == name)
    }
}

/// A security scheme of the document.
pub struct Scheme {
    /// Its name in the document.
    pub name: &'static str,
    /// Where its credentials are.
    pub source: Source,
}

/// The kinds of scheme.
pub enum Source {
    /// An API key in this header.
    Header(&'static str),
    /// An API key in this query parameter.
    Query(&'static str),
    /// An API key in this cookie.
    Cookie(&'static str),
    /// Whatever follows this word in `Authorization`.
    Http(&'static str),
    /// A user name and a password.
    Basic,
    /// The client's certificates.
    MutualTls,
}

impl Scheme {
    /// Takes what the macro wrote.
    pub const fn new(name: &'static str, source: Source) -> Self {
        Self { name, source }
    }

    /// The part of a request that holds the credentials, and its name.
    fn place(&self) -> Option<(Location, &'static str)> {
        match self.source {
            Source::Header(name) => Some((Location::Header, name)),
            Source::Query(name) => Some((Location::Query, name)),
            Source::Cookie(name) => Some((Location::Cookie, name)),
            Source::Http(_) | Source::Basic => Some((Location::Header, "authorization")),
            Source::MutualTls => None,
        }
    }
}

/// An operation's `security`.
#[derive(Default)]
pub struct Requirements {
    /// Each scheme and set of scopes once, however many alternatives have it.
    pub demands: Vec<Demand>,
    /// Indexes into `demands`. Alternatives with a scheme that nobody checks are left out.
    pub alternatives: Vec<Vec<usize>>,
    /// Whether `{}` is among the alternatives.
    pub optional: bool,
    secured: bool,
}

/// A scheme with the scopes that are asked of it.
pub struct Demand {
    /// The scheme's place among its API's.
    pub index: usize,
    /// The scheme.
    pub scheme: &'static Scheme,
    /// The scopes.
    pub scopes: Vec<&'static str>,
}

impl Requirements {
    /// Takes a list of Security Requirement Objects.
    pub fn new(security: &'static [Json], schemes: Option<&'static Schemes>) -> Self {
        let mut all = Self { secured: !security.is_empty(), ..Self::default() };
        for requirement in security {
            let demands = requirement.members().map(|(name, scopes)| {
                let (index, scheme) = schemes?.named(name)?;
                let scopes = scopes.as_array().unwrap_or_default().iter().filter_map(Json::as_str).collect();
                Some(Demand { index, scheme, scopes })
            });
            match demands.collect::<Option<Vec<_>>>() {
                Some(demands) if demands.is_empty() => all.optional |= requirement.as_object().is_some(),
                Some(demands) => {
                    let alternative = demands.into_iter().map(|demand| all.position(demand)).collect();
                    all.alternatives.push(alternative);
                }
                None => {}
            }
        }
        all
    }

    fn position(&mut self, demand: Demand) -> usize {
        let same = |known: &Demand| known.index == demand.index && known.scopes == demand.scopes;
        self.demands.iter().position(same).unwrap_or_else(|| {
            self.demands.push(demand);
            self.demands.len() - 1
        })
    }

    /// Whether it has no requirement at all.
    #[inline]
    pub fn is_open(&self) -> bool {
        !self.secured
    }

    /// The parts of a request that hold credentials.
    pub fn places(&self) -> impl Iterator<Item = (Location, &'static str)> {
        self.demands.iter().filter_map(|demand| demand.scheme.place())
    }
}
