//! How a name on the wire follows from a Rust name.

use heck::{ToKebabCase, ToLowerCamelCase, ToShoutySnakeCase, ToSnakeCase, ToUpperCamelCase};

/// A value of `rename_all`.
#[derive(Debug, Clone, Copy)]
pub struct Casing {
    /// How an attribute spells it. The default, which keeps names as they are, has no spelling.
    pub name: Option<&'static str>,
    respell: fn(&str) -> String,
}

impl Casing {
    /// `snake_case`.
    pub const SNAKE: Self = Self::new("snake_case", str::to_snake_case);
    /// `SCREAMING_SNAKE_CASE`.
    pub const SCREAMING: Self = Self::new("SCREAMING_SNAKE_CASE", str::to_shouty_snake_case);
    /// All that have a name.
    pub const ALL: [Self; 7] = [
        Self::new("camelCase", str::to_lower_camel_case),
        Self::new("PascalCase", str::to_upper_camel_case),
        Self::SNAKE,
        Self::SCREAMING,
        Self::new("kebab-case", str::to_kebab_case),
        Self::new("lowercase", str::to_lowercase),
        Self::new("UPPERCASE", str::to_uppercase),
    ];

    const fn new(name: &'static str, respell: fn(&str) -> String) -> Self {
        Self { name: Some(name), respell }
    }

    /// The one that leaves the fewest members to rename, given each one's identifier and name on the wire.
    pub fn best(members: &[(&str, &str)]) -> Self {
        let renamed =
            |casing: &Self| members.iter().filter(|(name, wire)| casing.rename(name, wire).is_some()).count();
        // Snake case is the likeliest for values, and camel case for properties.
        let is_type = members.first().is_some_and(|(name, _)| name.starts_with(char::is_uppercase));
        let mut all = Self::ALL;
        all.swap(0, if is_type { 2 } else { 0 });
        let mut best = (renamed(&Self::default()), Self::default());
        for casing in all {
            best = if best.0 > 0 && renamed(&casing) < best.0 { (renamed(&casing), casing) } else { best };
        }
        best.1
    }

    /// The name on the wire that follows from an identifier.
    pub fn apply(self, identifier: &str) -> String {
        (self.respell)(identifier.trim_start_matches("r#"))
    }

    /// The name on the wire, if it does not follow from the identifier.
    pub fn rename<'a>(self, identifier: &str, wire: &'a str) -> Option<&'a str> {
        (self.apply(identifier) != wire).then_some(wire)
    }
}

impl Default for Casing {
    fn default() -> Self {
        Self { name: None, respell: str::to_owned }
    }
}
