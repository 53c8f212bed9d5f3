//! What `#[derive(Model)]` says of a type, and the plan that is made from it on first use.

use std::any::TypeId;
use std::sync::OnceLock;

use foldhash::HashMap;
use specus_common::Json;
use specus_common::declaration::{self, Literal, ModelKind, Role};

use super::decode::Prefilter;
use super::describe::Types;
use super::names::{Names, Prefix};
use super::rules::{Pattern, Quoting, matches};
use super::{Budget, Definitions, Describe, Direction, Model, Notes, Registry, Rules, Type, canonical};

/// A derived model: what its attributes say, and the Rust types of its members.
pub struct Declaration {
    text: &'static str,
    types: Types,
    /// A generic model's type arguments, which complete its name.
    pub(super) arguments: &'static [fn() -> Type],
    pub(super) notes: Notes,
    /// What its checks refer to. It is set before the plan is made.
    definitions: OnceLock<&'static Definitions>,
    plan: OnceLock<Box<Plan>>,
}

/// A declaration in the form that is quick to use.
pub(super) struct Plan {
    pub(super) kind: ModelKind,
    /// Its name as a component; `None` if its schema is written inline.
    pub(super) name: Option<String>,
    pub(super) nullable: bool,
    pub(super) closed: bool,
    pub(super) closest: bool,
    pub(super) discriminator: Option<String>,
    pub(super) keywords: Json,
    pub(super) rules: Rules,
    pub(super) members: Vec<Member>,
    /// Members by name; constants by their canonical form.
    pub(super) index: HashMap<String, usize>,
    /// The properties, or the constants that are strings, as JSON text spells them.
    pub(super) names: Names,
    /// For each direction, a bit for each property that must be there, unless one is beyond the first 128.
    pub(super) needed: [Option<u128>; 3],
    /// One for each member of a struct with named fields.
    pub(super) fields: Vec<Field>,
    /// The members that take undeclared properties or further items: patterns first.
    pub(super) rests: Vec<usize>,
    /// Made apart from the rest, since it needs the plans of other types, and those may need this one.
    pub(super) prefilter: OnceLock<Prefilter>,
}

/// What is asked of a member whenever its struct is read or written. A `Member` spans many lines of the cache, and
/// a large body pushes those out between one object and the next.
pub(super) struct Field {
    /// Of `spelled`.
    pub(super) key: Prefix,
    pub(super) is_property: bool,
    pub(super) is_optional: bool,
    pub(super) has_rules: bool,
    pub(super) unsent: Option<Direction>,
    pub(super) quoting: Quoting,
}

impl Field {
    fn of(member: &Member) -> Self {
        Self {
            key: Prefix::of(&member.spelled),
            is_property: member.is_property(),
            is_optional: member.optional,
            has_rules: member.rules.says_anything(),
            unsent: member.unsent,
            quoting: member.rules.quoting,
        }
    }
}

pub(super) struct Member {
    /// A property's name, a pattern, or a constant as plain text.
    pub(super) name: String,
    /// What stands for it in JSON text: `,"name":` for a property, the value for a constant.
    pub(super) spelled: String,
    pub(super) role: Role,
    /// Whether its Rust type can be absent.
    pub(super) optional: bool,
    /// The direction in which it is never sent.
    pub(super) unsent: Option<Direction>,
    pub(super) value: Option<Json>,
    pub(super) pattern: Option<Pattern>,
    pub(super) tags: Vec<String>,
    pub(super) fallback: bool,
    pub(super) keywords: Json,
    pub(super) rules: Rules,
    pub(super) describe: Describe,
}

impl Declaration {
    /// Declares a type from the JSON text that the derive writes, and its members' types.
    pub const fn new(text: &'static str, types: &'static [fn() -> Type]) -> Self {
        Self::with(text, Types::Derived(types))
    }

    /// Declares a type at run time. It is never freed, as a derived one is static.
    pub fn made(declared: &declaration::Model, types: Vec<Describe>) -> Self {
        Self::with(declared.to_text().leak(), Types::Made(types.leak()))
    }

    /// The same, as a model of that API.
    #[cfg(feature = "dynamic")]
    pub(crate) fn within(self, origin: &'static dyn super::Origin) -> Self {
        Self { notes: Notes { text: "", origin: Some(origin) }, ..self }
    }

    const fn with(text: &'static str, types: Types) -> Self {
        Self {
            text,
            types,
            arguments: &[],
            notes: Notes::NONE,
            definitions: OnceLock::new(),
            plan: OnceLock::new(),
        }
    }

    /// The type of a derived model.
    #[inline]
    pub fn of<T: 'static>(text: &'static str, types: &'static [fn() -> Type]) -> Type {
        Self::registered(TypeId::of::<T>(), text, types, &[], Notes::NONE)
    }

    /// The type of a generated model that has notes.
    #[inline]
    pub(crate) fn noted(
        key: TypeId,
        text: &'static str,
        types: &'static [fn() -> Type],
        notes: Notes,
    ) -> Type {
        Self::registered(key, text, types, &[], notes)
    }

    /// The type of one instance of a generic model.
    #[inline]
    pub fn generic<T: 'static>(
        text: &'static str,
        types: &'static [fn() -> Type],
        arguments: &'static [fn() -> Type],
    ) -> Type {
        Self::registered(TypeId::of::<T>(), text, types, arguments, Notes::NONE)
    }

    #[inline]
    fn registered(
        key: TypeId,
        text: &'static str,
        types: &'static [fn() -> Type],
        arguments: &'static [fn() -> Type],
        notes: Notes,
    ) -> Type {
        static ALL: Registry<Declaration> = Registry::new();
        Type::Declared(ALL.get(key, move || Self { arguments, notes, ..Self::new(text, types) }))
    }

    #[inline]
    pub(super) fn plan(&self) -> &Plan {
        self.plan
            .get_or_init(|| Box::new(Plan::new(self.source(), self.types, self.definitions.get().copied())))
    }

    /// What the derive wrote.
    pub(super) fn source(&self) -> declaration::Model {
        read_declaration(self.text).unwrap_or_default()
    }

    /// What tells it from every other declaration.
    pub(super) fn identity(&'static self) -> usize {
        std::ptr::from_ref(self).addr()
    }
}

impl Type {
    /// The same type of a derived model, whose checks refer to shared definitions.
    pub fn referring_to(self, definitions: &'static Definitions) -> Self {
        if let Self::Declared(declaration) = self {
            declaration.definitions.get_or_init(|| definitions);
        }
        self
    }
}

/// Reads what a macro wrote, and logs why if that fails. It can only fail where the macros are of another
/// version than this crate, and the caller must then refuse what the declaration was to check.
#[cold]
pub fn read_declaration<T: Literal>(text: &str) -> Result<T, String> {
    let read = T::from_text(text).map_err(|cause| format!("a declaration cannot be read: {cause}"));
    read.inspect_err(|error| tracing::error!(declaration = text, "{error}"))
}

/// The declaration of a derived model, which its `describe` holds.
#[inline]
pub fn declared<T: Model>() -> &'static Declaration {
    static NONE: Declaration = Declaration::new("{}", &[]);
    if let Type::Declared(declaration) = T::describe() { declaration } else { &NONE }
}

impl Plan {
    /// A declaration that cannot be read is that of an enum without constants, which admits nothing.
    #[cold]
    fn new(source: declaration::Model, types: Types, definitions: Option<&'static Definitions>) -> Self {
        let declaration::Model { kind, name, nullable, closed, closest, discriminator, keywords, members } =
            source;
        let types = types.iter().chain(std::iter::repeat(Describe::of::<serde_json::Value>()));
        let members = members.into_iter().zip(types);
        let members: Vec<Member> = members.map(|(member, ty)| Member::new(member, ty, definitions)).collect();
        let is_named =
            |member: &Member| member.value.as_ref().map_or(member.is_property(), |it| it.as_str().is_some());
        let named = members.iter().enumerate().filter(|(_, member)| is_named(member));
        let needed = |direction: Direction| {
            let mut needed = (0..).zip(&members).filter(|(_, member)| member.is_needed(direction));
            needed.try_fold(0, |bits, (index, _)| Some(bits | 1_u128.checked_shl(index)?))
        };
        let key = |member: &Member| match &member.value {
            Some(value) => Some(canonical(value)),
            None => member.is_property().then(|| member.name.clone()),
        };
        let with_role =
            |role: Role| (0..).zip(&members).filter(move |(_, m)| m.role == role).map(|(index, _)| index);
        Self {
            kind,
            name,
            nullable,
            closed,
            closest,
            discriminator,
            rules: Rules::with(&keywords, definitions),
            keywords,
            index: members
                .iter()
                .enumerate()
                .filter_map(|(index, member)| Some((key(member)?, index)))
                .collect(),
            names: Names::new(named.map(|(index, member)| (member.name.as_str(), index))),
            needed: [Direction::Request, Direction::Response, Direction::Any].map(needed),
            fields: members.iter().filter(|_| kind == ModelKind::Record).map(Field::of).collect(),
            rests: with_role(Role::Matching).chain(with_role(Role::Rest)).collect(),
            members,
            prefilter: OnceLock::new(),
        }
    }

    /// The member that takes a property which has no field of its own.
    pub(super) fn rest_for(&self, key: &str, budget: &Budget<'_>) -> Option<(usize, &Member)> {
        let mut rests = self.rests.iter().filter_map(|index| Some((*index, self.members.get(*index)?)));
        rests.find(|(_, member)| {
            member.pattern.as_ref().is_none_or(|pattern| matches(pattern, key, budget) != Ok(false))
        })
    }
}

impl Member {
    fn new(
        source: declaration::Member,
        describe: Describe,
        definitions: Option<&'static Definitions>,
    ) -> Self {
        let declaration::Member { name, role, optional, value, tags, fallback, keywords } = source;
        let pattern = name.as_deref().filter(|_| role == Role::Matching).map(Pattern::new);
        let (name, spelled, rules) = match &value {
            Some(value) => {
                let name = value.as_str().map_or_else(|| value.to_string(), str::to_owned);
                (name, value.to_string(), Rules::new(&Json::object([("const", value.clone())])))
            }
            None => {
                let name = name.unwrap_or_default();
                let spelled = format!(",{}:", Json::from(name.as_str()));
                (name, spelled, Rules::with(&keywords, definitions))
            }
        };
        let unsent = [("readOnly", Direction::Request), ("writeOnly", Direction::Response)];
        Self {
            name,
            spelled,
            role,
            optional,
            unsent: unsent
                .into_iter()
                .find(|(keyword, _)| keywords.flag(keyword))
                .map(|(_, direction)| direction),
            value,
            pattern,
            tags,
            fallback,
            keywords,
            rules,
            describe,
        }
    }

    pub(super) fn ty(&self) -> Type {
        (self.describe)()
    }

    #[inline]
    pub(super) fn is_property(&self) -> bool {
        matches!(self.role, Role::Required | Role::Optional)
    }

    /// Whether a value that is read in this direction must have it.
    #[inline]
    pub(super) fn is_needed(&self, direction: Direction) -> bool {
        self.role == Role::Required
            && self.unsent.is_none_or(|unsent| direction != unsent && direction != Direction::Any)
    }
}
