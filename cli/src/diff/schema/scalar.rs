//! Bounds, patterns and formats.

use std::cmp::Ordering;

use specus_common::pattern::Search;
use specus_common::{Json, Kinds, Number};
use specus_core::sample::width;

use super::node::{Certainty, Shift, Way};
use super::pair::Pair;
use super::view::{View, number};
use crate::budget::MEMBER;
use crate::diff::rule::Rule;

/// A bound, and whether the bound itself is ruled out.
pub(super) type Bound = (Number, bool);

/// Each bound's keywords, the kinds that it is for, and how a stricter one compares to a looser one.
const BOUNDS: [(&[&str], Kinds, Ordering); 8] = [
    (&["minimum", "exclusiveMinimum"], Kinds::NUMBER, Ordering::Greater),
    (&["maximum", "exclusiveMaximum"], Kinds::NUMBER, Ordering::Less),
    (&["minLength"], Kinds::STRING, Ordering::Greater),
    (&["maxLength"], Kinds::STRING, Ordering::Less),
    (&["minItems"], Kinds::ARRAY, Ordering::Greater),
    (&["maxItems"], Kinds::ARRAY, Ordering::Less),
    (&["minProperties"], Kinds::OBJECT, Ordering::Greater),
    (&["maxProperties"], Kinds::OBJECT, Ordering::Less),
];

impl<'a> Pair<'_, '_, 'a> {
    pub(super) fn bounds(&mut self) {
        let shared = self.shared();
        for (keywords, _, tighter) in BOUNDS.into_iter().filter(|(_, kinds, _)| shared.has(*kinds)) {
            self.bound(keywords, tighter);
        }
        if shared.has(Kinds::NUMBER) {
            let factors = self.views.each_ref().map(|view| Vec::from_iter(view.numbers("multipleOf")));
            self.all_of(&["multipleOf"], Rule::BoundChanged, &factors, |this, way, asked| {
                let is_whole = !this.views[way.allowing()].kinds.contains(Kinds::NUMBER);
                let mut held =
                    factors[way.allowing()].iter().copied().chain(is_whole.then_some(Number::Int(1)));
                (!held.any(|held| is_multiple(held, *asked))).into()
            });
        }
        if shared.has(Kinds::STRING) {
            let patterns = self.views.each_ref().map(View::patterns);
            self.all_of(&["pattern"], Rule::PatternChanged, &patterns, |this, way, asked| {
                let [(least, most), (other_least, other_most)] =
                    this.views.each_ref().map(|view| view.counts("minLength", "maxLength"));
                this.has_text(way, &[asked], least.max(other_least), most.min(other_most))
            });
        }
        if shared.has(Kinds::STRING | Kinds::NUMBER) {
            let formats = self.views.each_ref().map(formats);
            self.all_of(&["format", "contentEncoding"], Rule::FormatChanged, &formats, |this, way, asked| {
                (!has_format(&this.views[way.allowing()], &formats[way.allowing()], asked)).into()
            });
        }
        let (shift, message) = match self.views.each_ref().map(|view| view.flag("uniqueItems")) {
            [false, true] if shared.has(Kinds::ARRAY) => (Shift::NARROWER, "items must now be unique"),
            [true, false] if shared.has(Kinds::ARRAY) => (Shift::WIDER, "items need no longer be unique"),
            _ => return,
        };
        self.note_at(&["uniqueItems"], Rule::UniqueChanged, shift, message);
    }

    fn bound(&mut self, keywords: &'static [&'static str], tighter: Ordering) {
        let keyword = keywords[0];
        let bounds = self.views.each_ref().map(|view| view.tightest(keywords, tighter));
        let say =
            |(number, exclusive): Bound| format!("{number}{}", if exclusive { " (exclusive)" } else { "" });
        let (way, asked, message) = match bounds {
            [None, Some(new)] => (Way::Narrower, new, format!("`{keyword}` is now {}", say(new))),
            [Some(old), None] => (Way::Wider, old, format!("`{keyword}` of {} was removed", say(old))),
            [Some(old), Some(new)] if old != new => {
                let (way, asked) =
                    if is_tighter(new, old, tighter) { (Way::Narrower, new) } else { (Way::Wider, old) };
                (way, asked, format!("`{keyword}` changed from {} to {}", say(old), say(new)))
            }
            _ => return,
        };
        // Other keywords may keep every value within the bound.
        let (own, count) = (&self.views[way.allowing()], asked.0.as_f64() as usize);
        let (least, most) = own.counts("minLength", "maxLength");
        let certainty = match keyword {
            "minimum" | "maximum" => own.range()[usize::from(tighter.is_lt())]
                .is_none_or(|held| is_tighter(asked, held, tighter))
                .into(),
            "minLength" if own.has(&["pattern"]) => {
                self.has_text(way, &[], least, most.min(count.saturating_sub(1)))
            }
            "maxLength" if own.has(&["pattern"]) => {
                self.has_text(way, &[], least.max(count.saturating_add(1)), most)
            }
            _ => Certainty::Yes,
        };
        self.note_at(keywords, Rule::BoundChanged, Shift::only(way, certainty), message);
    }

    /// Whether the side that would allow has a string of these lengths that some patterns refuse.
    fn has_text(&self, way: Way, avoiding: &[&str], least: usize, most: usize) -> Certainty {
        let own = &self.views[way.allowing()];
        let (matching, says_more) =
            (own.patterns(), own.has(&["format", "not", "if"]) || !own.unions.is_empty());
        own.side.spend(16 * MEMBER);
        match self.graph.judge.patterns().search(&matching, avoiding, least, most) {
            Search::Impossible => Certainty::No,
            Search::Found(_) if !says_more => Certainty::Yes,
            Search::Undecided if !says_more && (matching.is_empty() || avoiding.is_empty()) => Certainty::Yes,
            Search::Found(_) | Search::Undecided => Certainty::Maybe,
        }
    }

    /// Compares sets of conditions that a value must all meet. `fails` says whether the side that would allow
    /// has a value that does not meet one of the other side's.
    fn all_of<T: std::fmt::Display + PartialEq>(
        &mut self,
        keywords: &'static [&'static str],
        rule: Rule,
        sets: &[Vec<T>; 2],
        fails: impl Fn(&Self, Way, &T) -> Certainty,
    ) {
        let asked =
            |way: Way| sets[way.refusing()].iter().filter(move |it| !sets[way.allowing()].contains(it));
        if Way::BOTH.into_iter().flat_map(asked).next().is_none() {
            return;
        }
        let shift = Shift::each(|way| asked(way).map(|it| fails(self, way, it)).max().unwrap_or_default());
        let [old, new] = sets.each_ref().map(|all| match all.as_slice() {
            [] => "none".to_owned(),
            _ => Vec::from_iter(all.iter().map(T::to_string)).join(" and "),
        });
        self.note_at(keywords, rule, shift, format!("`{}` changed from {old} to {new}", keywords[0]));
    }
}

impl<'a> View<'a> {
    pub(super) fn patterns(&self) -> Vec<&'a str> {
        self.all("pattern").filter_map(Json::as_str).collect()
    }

    /// The tightest bounds on a count, such as `minItems` and `maxItems`.
    pub(super) fn counts(&self, least: &str, most: &str) -> (usize, usize) {
        let counts = |keyword| self.numbers(keyword).map(|count| count.as_f64() as usize);
        (counts(least).max().unwrap_or(0), counts(most).min().unwrap_or(usize::MAX))
    }

    /// The least and the greatest number, by its bounds and by its format.
    pub(super) fn range(&self) -> [Option<Bound>; 2] {
        [0, 1].map(|end| {
            let (keywords, _, tighter) = BOUNDS[end];
            let widths = self.all("format").filter_map(|format| width(format.as_str()?));
            let widths = widths.map(|ends| (Number::Int(<[i128; 2]>::from(ends)[end]), false));
            tightest_of(widths.chain(self.tightest(keywords, tighter)), tighter)
        })
    }

    fn tightest(&self, keywords: &[&str], tighter: Ordering) -> Option<Bound> {
        let (keyword, exclusive) = (keywords[0], keywords.get(1).copied().unwrap_or_default());
        let inclusive =
            self.parts.iter().filter_map(|part| Some((number(part.get(keyword)?)?, part.flag(exclusive))));
        let is_whole = !self.kinds.contains(Kinds::NUMBER);
        // Among integers, "above 0" and "at least 0.5" are both "at least 1".
        let among_integers = |bound: Bound| match bound.0.as_integer() {
            Some(whole) => Some(whole.saturating_add(if bound.1 { tighter as i128 } else { 0 })),
            None if tighter.is_gt() => Number::Float(bound.0.as_f64().ceil()).as_integer(),
            None => Number::Float(bound.0.as_f64().floor()).as_integer(),
        };
        let bounds = inclusive.chain(self.numbers(exclusive).map(|number| (number, true))).map(|bound| {
            among_integers(bound).filter(|_| is_whole).map_or(bound, |whole| (Number::Int(whole), false))
        });
        let says_nothing =
            |bound: &Bound| exclusive.is_empty() && tighter.is_gt() && bound.0 == Number::Int(0);
        tightest_of(bounds, tighter).filter(|it| !says_nothing(it))
    }
}

fn tightest_of(bounds: impl Iterator<Item = Bound>, tighter: Ordering) -> Option<Bound> {
    bounds.reduce(|best, next| if is_tighter(next, best, tighter) { next } else { best })
}

fn is_tighter(bound: Bound, than: Bound, tighter: Ordering) -> bool {
    bound.0.partial_cmp(&than.0) == Some(tighter) || bound.0 == than.0 && bound.1 && !than.1
}

fn is_multiple(number: Number, of: Number) -> bool {
    if let Some((number, of)) = number.as_integer().zip(of.as_integer()) {
        return number.checked_rem(of) == Some(0);
    }
    let ratio = number.as_f64() / of.as_f64();
    (0.5..1e6).contains(&ratio) && (ratio - ratio.round()).abs() < 1e-9
}

/// With 3.1's spellings of `byte` and `binary`.
pub(super) fn formats<'a>(view: &View<'a>) -> Vec<&'a str> {
    let encodings = view
        .all("contentEncoding")
        .filter_map(Json::as_str)
        .map(|it| if it == "base64" { "byte" } else { it });
    let is_binary = view.all("contentMediaType").any(|it| it.as_str() == Some("application/octet-stream"));
    let mut formats: Vec<&str> = view.all("format").filter_map(Json::as_str).chain(encodings).collect();
    if is_binary && formats.is_empty() {
        formats.push("binary");
    }
    formats
}

/// Whether every value of a schema, which has these formats, also has the one that is asked for.
fn has_format(view: &View<'_>, held: &[&str], asked: &str) -> bool {
    const WITHIN: [(&str, &str); 7] = [
        ("uri", "uri-reference"),
        ("uri", "iri"),
        ("uri", "url"),
        ("url", "uri"),
        ("iri", "iri-reference"),
        ("email", "idn-email"),
        ("hostname", "idn-hostname"),
    ];
    let fits = |(least, most): (i128, i128)| match view.range() {
        [Some((low, _)), Some((high, _))] => low >= Number::Int(least) && high <= Number::Int(most),
        _ => false,
    };
    // These two rule nothing out: one hides a value, and the other is what any reader takes a number for.
    ["password", "double"].contains(&asked)
        || held.iter().any(|held| WITHIN.contains(&(held, asked)))
        || (Kinds::INTEGER | Kinds::NULL).contains(view.kinds) && width(asked).is_some_and(fits)
        || width(asked).is_some_and(fits) && held.iter().any(|held| width(held).is_some())
}
