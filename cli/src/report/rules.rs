//! The rules: the name under which each kind of fault is reported, summed up and allowed.

/// In which runs a rule speaks, and how gravely.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Standing {
    /// No code can be generated. It cannot be allowed.
    Fatal,
    /// A warning in every run.
    Released,
    /// A warning of `check`, and of every run in an edition that has the new warnings.
    New,
    /// A warning in every run, which fails a strict one only where a new warning would.
    Shown,
    /// An error in such an edition. Before it, a warning that fails only a strict `check`.
    Grave,
}

/// A kind of fault.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Rule {
    pub name: &'static str,
    pub(super) standing: Standing,
    /// What it finds, in a sentence.
    pub finds: &'static str,
}

/// The rule of every error that has no other.
pub(super) const UNUSABLE: &str = "unusable-input";

/// Pairs of rules that can find the same fault at one place. The first says it better, and the second is the
/// one that edition 1 knows.
pub(super) const OVERLAPS: &[(&str, &str)] = &[
    ("ignored-operation", "not-an-operation"),
    ("ignored-operation", "relative-path"),
    ("ignored-operation", "unusable-status"),
    ("ignored-security", "relative-path"),
    ("ignored-security", "unusable-status"),
    ("invalid-default", "bad-default"),
    ("misplaced-field", "bad-keyword"),
    ("misplaced-field", "not-a-schema"),
    ("misplaced-field", "relative-path"),
    ("misplaced-field", "unknown-type"),
    ("misplaced-field", "unusable-status"),
    ("missing-field", "body-without-content"),
    ("missing-field", "nameless-field"),
    ("missing-field", "unusable-parameter"),
    ("missing-field", "unusable-security-scheme"),
    ("mistyped-field", "bad-keyword"),
    ("mistyped-field", "not-a-schema"),
    ("mistyped-field", "not-an-operation"),
    ("mistyped-field", "unknown-security-scheme"),
    ("mistyped-field", "unusable-status"),
    ("stray-mapping", "unknown-mapping"),
    ("unknown-field", "unusable-status"),
    ("unknown-value", "collection-format"),
    ("unknown-value", "unknown-type"),
    ("unknown-value", "unusable-parameter"),
    ("unknown-value", "unusable-style"),
    ("unreachable-value", "mistyped-enum"),
];

macro_rules! rules {
    ($($standing:ident { $($name:literal: $finds:literal,)* })*) => {
        &[$($(Rule { name: $name, standing: Standing::$standing, finds: $finds },)*)*]
    };
}

/// Every rule. `docs/reference/check.md` lists the same.
pub(crate) const RULES: &[Rule] = rules! {
    Fatal {
        "broken-reference": "A reference that code depends on names nothing that can stand there.",
        "unusable-input": "The input cannot be read, or no code can be generated from it.",
    }
    Grave {
        "ignored-operation": "A method is misspelt or misplaced, so its operation is not served.",
        "ignored-security": "`security` is misspelt or misplaced, so it protects nothing.",
    }
    Shown {
        "unsatisfiable-schema": "No value can satisfy a model.",
        "unused-rust-type": "An `x-rust-type` is ignored.",
    }
    New {
        "closed-base": "A closed schema extends a closed one, and is read as closed over the properties of both.",
        "conflicting-fields": "Two fields exclude each other.",
        "contested-name": "Two operations of a controller would have the same name, so their order decides.",
        "empty-range": "No value lies within a schema's bounds, or its `enum` is empty.",
        "ignored-body": "A response has a body, though its status allows none.",
        "ignored-keyword": "A keyword has no effect beside `$ref`, or without the keyword that it needs.",
        "inapplicable-keyword": "A keyword, a format or a style cannot apply to the schema's type.",
        "invalid-default": "A server would refuse a schema's default.",
        "invalid-example": "A server would refuse an example.",
        "malformed-expression": "A runtime expression of a link or a callback is malformed, or names nothing.",
        "malformed-media-type": "A media type is malformed or misspelt.",
        "malformed-template": "A path or a server's URL has stray braces, or a variable twice.",
        "mismatched-reference": "A reference names a component of another kind.",
        "misplaced-field": "A key belongs on another level.",
        "missing-field": "A field is missing that the standard requires, and that serving depends on.",
        "misspelt-keyword": "A schema has a near miss of a keyword, a format or a property's name.",
        "mistyped-field": "A field has the wrong kind of value.",
        "other-version": "A field or a value is written as in another version of OpenAPI.",
        "repeated-value": "A list or a map has the same entry twice.",
        "stray-mapping": "A discriminator cannot pick a member as it says.",
        "undefined-link": "A link names no operation, or no parameter of its operation.",
        "undefined-property": "An encoding or a discriminator names no property.",
        "undefined-scope": "A requirement has a scope that its scheme does not define.",
        "undefined-tag": "A tag's parent is not declared.",
        "undefined-variable": "A server's URL has a variable that is not defined, or whose default is not listed.",
        "unknown-field": "The standard defines no such key in that object.",
        "unknown-rule": "`x-specus-allow` names no rule that can be allowed.",
        "unknown-value": "A field has none of the values that the standard gives it.",
        "unreachable-value": "A value of `enum` or `const` is refused by the rest of its schema.",
    }
    Released {
        "bad-default": "A default does not fit its schema.",
        "bad-keyword": "A keyword has the wrong kind of value.",
        "body-without-content": "A request body lists no media type.",
        "collection-format": "A `collectionFormat` is unknown.",
        "contradiction": "Schemas that apply together have no type in common.",
        "encoding": "A file is not in an encoding of Unicode.",
        "foreign-pattern": "A pattern uses syntax that is not ECMA-262.",
        "guessed-reference": "A reference names nothing as it is written, and is read as a likely one.",
        "idle-action": "An overlay's action changes nothing.",
        "misplaced-reference": "A reference names one schema where several belong.",
        "mistyped-enum": "A value of `enum` is not of the schema's type.",
        "nameless-field": "A form's field has no name.",
        "not-a-schema": "Something else stands where a schema belongs.",
        "not-an-operation": "Something in a path item looks like an operation, and is none.",
        "null-not-listed": "A schema is nullable, but its `enum` lacks null.",
        "nullable-after-3-0": "`nullable` is used in OpenAPI 3.1 or later, where it means nothing.",
        "origin": "`specus new` cannot tell where Specus was installed from.",
        "relative-path": "A path lacks its first `/`.",
        "repeated-key": "An object has a key twice.",
        "repeated-operation-id": "Two operations have the same id.",
        "repeated-parameter": "An operation lists a parameter twice.",
        "reserved-header": "A parameter describes `Accept`, `Authorization` or `Content-Type`.",
        "several-bodies": "An operation of Swagger 2.0 has more than one body.",
        "stray-path-parameter": "A path parameter is not in its path.",
        "too-many-combinations": "Choices combine in too many ways to become an enum.",
        "trailing-comma": "A JSON file has a comma before a closing bracket.",
        "tuple": "A schema of Swagger 2.0 lists schemas in `items`.",
        "unchecked-body": "No codec can apply a schema to its media type.",
        "unchecked-encoding": "An encoding is nested or positional, and is not applied.",
        "unchecked-part-headers": "The headers of a multipart body's part are not checked.",
        "undeclared-path-variable": "No parameter describes a variable of a path.",
        "undeclared-property": "A property is required, but not declared.",
        "unknown-mapping": "A discriminator maps a value to no schema.",
        "unknown-security-scheme": "A requirement names no security scheme.",
        "unknown-type": "A `type` is not one of JSON Schema.",
        "unreachable-operation": "Another operation takes every request of this one.",
        "unresolved-reference": "A reference that no code depends on names nothing.",
        "unusable-pagination": "A client cannot page as an operation's extension says.",
        "unusable-parameter": "A parameter lacks a usable name or location.",
        "unusable-pattern": "A pattern cannot be read, and is not enforced.",
        "unusable-security-scheme": "A security scheme does not say where its credentials are.",
        "unusable-status": "A response's key is no status, or repeats one.",
        "unusable-style": "A parameter has a style that its location does not allow.",
    }
};

impl Rule {
    pub fn named(name: &str) -> Option<&'static Self> {
        RULES.iter().find(|rule| rule.name == name)
    }

    /// The names of the rules that can be allowed.
    pub fn allowable() -> impl Iterator<Item = &'static str> + Clone {
        RULES.iter().filter(|rule| rule.standing != Standing::Fatal).map(|rule| rule.name)
    }
}

pub(super) fn standing(name: &str) -> Standing {
    Rule::named(name).map_or(Standing::New, |rule| rule.standing)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_guide_lists_every_rule() {
        let guide = include_str!("../../../docs/reference/check.md");
        for Rule { name, finds, .. } in RULES {
            let row = format!("| `{name}` | {finds} |");
            assert!(guide.contains(&row), "docs/reference/check.md lacks the row\n{row}");
        }
    }

    #[test]
    fn overlaps_pair_a_later_rule_with_a_released_one() {
        for (later, released) in OVERLAPS {
            assert!(matches!(Rule::named(later).unwrap().standing, Standing::New | Standing::Grave));
            assert_eq!(standing(released), Standing::Released);
        }
    }
}
