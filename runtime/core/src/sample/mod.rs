//! Makes values that are valid for the schemas of an OpenAPI document.
//!
//! Values are built from the keywords that say what to write, and each is then put to the [`Validator`].
//! Where a keyword only says what is wrong (`not`, the "exactly one" of `oneOf`), candidates are tried in
//! turn. The mock answers with these values, and `specus diff` makes its witnesses of them.

mod collection;
mod fit;
mod number;
mod parts;
mod pattern;
mod plausible;
mod random;
mod spelling;
mod text;
mod union;
mod words;

use std::rc::Rc;

use specus_common::Json;
use specus_common::openapi::{OpenApiVersion, is_collection, local_pointer};

pub use self::number::width;
use self::parts::Parts;
pub use self::parts::conjuncts;
pub use self::pattern::Patterns;
use self::random::Random;
pub use self::spelling::spell;
use crate::model::{Direction, Validator, Verdict};

/// How many values one sample may try. Recursive unions could otherwise take exponential time.
const STEPS: usize = 50_000;
/// After this many, only what is required is written.
const GENEROUS_STEPS: usize = 2_000;
const MAX_DEPTH: usize = 64;
/// How many candidates are tried for one place.
const VARIANTS: usize = 12;

/// What kind of valid value is wanted. The same order always gives the same value.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Order {
    /// Whether optional properties are written too, and an array gets items that it could do without.
    pub full: bool,
    /// With a seed every choice is drawn from it, and without one each is the plainest.
    pub seed: Option<u64>,
    /// How many values may be tried.
    pub steps: usize,
    /// Whether drawn values look like real ones, as far as their formats and their properties' names tell.
    pub plausible: bool,
}

impl Order {
    /// A plain value that shows all that its schema describes.
    pub const FULL: Self = Self { full: true, seed: None, steps: STEPS, plausible: false };
    /// A plain value with only what is required.
    pub const LEAST: Self = Self { full: false, ..Self::FULL };

    /// The same, with its choices drawn from a seed.
    #[must_use]
    pub const fn varied(self, seed: u64) -> Self {
        Self { seed: Some(seed), ..self }
    }

    /// The same, with values that are drawn from a seed and look like real ones.
    #[must_use]
    pub const fn plausible(self, seed: u64) -> Self {
        Self { plausible: true, ..self.varied(seed) }
    }
}

/// Which of the many valid values is wanted at one place.
#[derive(Clone, Copy)]
struct Wish {
    /// Different variants give different values, as far as the schema has them.
    variant: usize,
    /// Whether optional parts are written too.
    full: bool,
}

/// What the value of a `$ref` or of a discriminator's mapping names.
type Targets<'a> = Rc<dyn Fn(&'a Json) -> Option<&'a Json> + 'a>;

/// Makes and judges values for any schema within one document. Keep it for as long as the document: it
/// remembers the schemas and patterns that it has compiled.
pub struct Sampler<'a> {
    is_3_0: bool,
    direction: Direction,
    targets: Targets<'a>,
    validator: Validator<'a>,
    patterns: Patterns,
    /// The schemas of the values that the present one is inside.
    ancestors: Vec<Parts<'a>>,
    /// The names of the properties that the present value is inside, outermost first.
    names: Vec<String>,
    random: Option<Random>,
    steps: usize,
    order: Order,
    /// Whether a value may get properties whose only use is to rule out members of a `oneOf`.
    may_spoil: bool,
}

impl<'a> Sampler<'a> {
    /// For a document of OpenAPI 3.0 or later whose references are pointers, and for values that travel in
    /// this direction.
    pub fn new(root: &'a Json, direction: Direction) -> Self {
        Self::with_targets(root, direction, move |reference| {
            let text = reference.as_str()?;
            let named = || root.pointer("/components/schemas")?.get(text);
            local_pointer(text).map_or_else(named, |pointer| root.pointer(&pointer))
        })
    }

    /// The same, where `targets` says what the value of a `$ref` or of a discriminator's mapping names.
    pub fn with_targets(
        root: &'a Json,
        direction: Direction,
        targets: impl Fn(&'a Json) -> Option<&'a Json> + 'a,
    ) -> Self {
        let targets: Targets<'a> = Rc::new(targets);
        let shared = Rc::clone(&targets);
        Self {
            is_3_0: OpenApiVersion::of(root) == OpenApiVersion::V3_0,
            direction,
            targets,
            validator: Validator::new(root, direction)
                .with_formats(true)
                .with_targets(move |reference| shared(reference)),
            patterns: Patterns::default(),
            ancestors: Vec::new(),
            names: Vec::new(),
            random: None,
            steps: 0,
            order: Order::FULL,
            may_spoil: false,
        }
    }

    /// See [`Validator::with_components`].
    #[must_use]
    pub fn with_components(self, named: impl IntoIterator<Item = (&'a str, &'a Json)>) -> Self {
        Self { validator: self.validator.with_components(named), ..self }
    }

    /// A value that the validator refuses under none of the schemas, unless there is none or none was found.
    pub fn sample(&mut self, schemas: &[&'a Json], order: Order) -> Option<Json> {
        let mut tried = 0;
        let tries = [(order.full, false), (!order.full, false), (order.full, true)];
        let found = tries.into_iter().find_map(|(full, may_spoil)| {
            (self.steps, self.order, self.may_spoil) = (0, order, may_spoil);
            self.random = order.seed.map(Random::new);
            let value = self.value(schemas, Wish { variant: 0, full });
            tried += self.steps;
            value
        });
        self.steps = tried;
        found
    }

    /// How many values the last sample tried.
    pub fn steps(&self) -> usize {
        self.steps
    }

    /// What the validator says of a value.
    pub fn verdict(&mut self, schema: &'a Json, value: &Json) -> Verdict {
        self.validator.validate(schema, value)
    }

    fn confirms(&mut self, schema: &'a Json, value: &Json) -> bool {
        self.verdict(schema, value) == Verdict::Valid
    }

    fn refuses(&mut self, schema: &'a Json, value: &Json) -> bool {
        matches!(self.verdict(schema, value), Verdict::Invalid(_))
    }

    fn passes(&mut self, schemas: &[&'a Json], value: &Json) -> bool {
        !schemas.iter().any(|schema| self.refuses(schema, value))
    }

    /// Counts a try, and says whether it may be made.
    fn step(&mut self) -> Option<()> {
        self.steps += 1;
        (self.steps <= self.order.steps).then_some(())
    }

    fn value(&mut self, schemas: &[&'a Json], wish: Wish) -> Option<Json> {
        let parts = self.parts(schemas);
        if self.ancestors.len() > MAX_DEPTH || self.repetitions(&parts) > 2 {
            return None;
        }
        let variant = self.random.as_mut().map_or(wish.variant, Random::variant);
        if let Some(example) = (variant == 0 && !self.order.plausible).then(|| self.example(&parts)).flatten()
        {
            return Some(example);
        }
        let full = wish.full && self.steps < GENEROUS_STEPS && self.repetitions(&parts) == 0;
        self.decide(&parts, Wish { variant, full })
    }

    /// How often a value of these schemas is among those that it would be inside.
    fn repetitions(&self, parts: &Parts<'a>) -> usize {
        let is_container = |schema: &&&Json| schema.get("properties").or(schema.get("items")).is_some();
        let repeats =
            |outer: &&Parts<'a>| parts.schemas.iter().filter(is_container).any(|own| outer.has(own));
        self.ancestors.iter().filter(repeats).count()
    }

    /// What the author gives as a value, if it is valid.
    fn example(&mut self, parts: &Parts<'a>) -> Option<Json> {
        let listed = parts.all("examples").filter_map(Json::as_array).flatten();
        let examples = parts.all("example").chain(listed).chain(parts.all("default"));
        // An example of an object or an array has optional parts too.
        let takes_any = self.order.full;
        let mut examples = examples.filter(|example| takes_any || !is_collection(example));
        let is_good = |example: &&Json| {
            parts.given.iter().all(|schema| self.confirms(schema, example))
                && !self.holds_unsent(&parts.given, example)
        };
        examples.find(is_good).cloned()
    }

    /// A value for schemas whose alternatives are all decided.
    fn build(&mut self, parts: &Parts<'a>, wish: Wish) -> Option<Json> {
        if parts.is_forbidden() {
            return None;
        }
        let listed =
            parts.all("const").map(std::slice::from_ref).chain(parts.all("enum").filter_map(Json::as_array));
        if let Some(listed) = listed.min_by_key(|listed| listed.len()) {
            let mut values: Vec<&Json> = listed.iter().collect();
            values.sort_by_key(|value| value.is_null());
            values.rotate_left(wish.variant.checked_rem(listed.len())?);
            return values.into_iter().find(|value| self.passes(&parts.given, value)).cloned();
        }

        let mut kinds = parts.kinds();
        if self.order.plausible {
            if let Some(value) = self.plausible(parts, &kinds) {
                return Some(value);
            }
        } else if let Some(random) = self.random.as_mut().filter(|_| kinds.len() > 1) {
            // The most telling kind stays the likeliest.
            let first = random.below(2 * kinds.len()).saturating_sub(kinds.len());
            kinds.rotate_left(first);
        }
        for kind in kinds {
            for attempt in 0..if kind == "null" { 1 } else { VARIANTS } {
                // Every other attempt leaves the optional parts out, which tells most members apart.
                let wish = Wish { variant: wish.variant + attempt / 2, full: wish.full && attempt % 2 == 0 };
                match self.of_kind(kind, parts, wish) {
                    Some(value) if self.passes(&parts.given, &value) => return Some(value),
                    Some(Json::Object(object)) if self.may_spoil => {
                        let value = self.spoil(parts, object).into();
                        if self.passes(&parts.given, &value) {
                            return Some(value);
                        }
                    }
                    None if !wish.full => break,
                    _ => {}
                }
            }
        }
        None
    }

    /// A string that holds JSON, as the data of an event often does.
    fn embedded(&mut self, parts: &Parts<'a>, wish: Wish) -> Option<String> {
        let schema =
            parts.all("contentSchema").next().filter(|_| parts.all("contentEncoding").next().is_none())?;
        self.ancestors.push(parts.clone());
        let value = self.value(&[schema], wish);
        self.ancestors.pop();
        value.map(|value| value.to_string()).filter(|text| self.passes(&parts.given, &text.as_str().into()))
    }

    fn of_kind(&mut self, kind: &str, parts: &Parts<'a>, wish: Wish) -> Option<Json> {
        self.step()?;
        match kind {
            "object" | "array" => {
                self.ancestors.push(parts.clone());
                let value = if kind == "object" { self.object(parts, wish) } else { self.array(parts, wish) };
                self.ancestors.pop();
                value
            }
            "string" => self.embedded(parts, wish).or_else(|| self.text(parts, wish.variant)).map(Json::from),
            "number" | "integer" => number::sample(parts, kind == "integer", wish.variant).map(Json::from),
            "boolean" => Some(wish.variant.is_multiple_of(2).into()),
            _ => Some(Json::Null),
        }
    }
}
