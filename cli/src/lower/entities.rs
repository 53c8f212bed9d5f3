//! Makes an entity of `specus-store` out of each schema that has an `x-table`.

use specus_common::Json;
use specus_common::declaration::Role;
use specus_common::describe::Scalar;

use super::schema::Schemas;
use crate::api::{Field, Model, Shape, Ty};
use crate::report::Report;

const EXTENSION: &str = "x-table";
const OPTIONS: [&str; 7] = ["name", "key", "unique", "indexes", "references", "defaultNow", "columns"];

/// PostgreSQL cuts longer names.
const LONGEST_NAME: usize = 63;

/// Runs once the models have their names.
pub(super) fn declare(schemas: &mut Schemas<'_>) {
    let sources = schemas.sources.iter().enumerate();
    let tables: Vec<_> =
        sources.filter_map(|(id, source)| Some((id, source.node?.get(EXTENSION)?))).collect();
    for &(id, table) in &tables {
        let Some(entity) = Entity::new(&schemas.models, &tables, (id, table), schemas.report) else {
            continue;
        };
        let (own, of_fields) = entity.read();
        let model = &mut schemas.models[id];
        model.derives.push("specus_store::Managed".to_owned());
        model.attributes.extend(attribute(&own));
        if let Shape::Record { fields, .. } = &mut model.shape {
            for (field, options) in fields.iter_mut().zip(of_fields) {
                field.attributes.extend(attribute(&options));
            }
        }
    }
}

fn attribute(options: &[String]) -> Option<String> {
    (!options.is_empty()).then(|| format!("managed({})", options.join(", ")))
}

/// One `x-table`, as it is read.
struct Entity<'a> {
    models: &'a [Model],
    /// Every entity's model and `x-table`.
    tables: &'a [(usize, &'a Json)],
    table: &'a Json,
    fields: &'a [Field],
    report: &'a mut Report,
    /// The options of `#[managed]` on the struct, and on each field.
    own: Vec<String>,
    of_fields: Vec<Vec<String>>,
}

impl<'a> Entity<'a> {
    fn new(
        models: &'a [Model],
        tables: &'a [(usize, &'a Json)],
        (id, table): (usize, &'a Json),
        report: &'a mut Report,
    ) -> Option<Self> {
        let is_property = |field: &Field| matches!(field.role, Role::Required | Role::Optional);
        let (message, help) = match &models[id].shape {
            _ if table.as_object().is_none() => ("`x-table` takes an object", "write `x-table: {key: id}`"),
            _ if models[id].component.is_none() => {
                ("an inline schema cannot be an entity", "move it to `components.schemas`")
            }
            Shape::Record { fields, .. } if fields.iter().all(is_property) => {
                let of_fields = vec![Vec::new(); fields.len()];
                return Some(Self { models, tables, table, fields, report, own: Vec::new(), of_fields });
            }
            Shape::Record { .. } => (
                "an entity has a column for each property, so it cannot keep undeclared ones",
                "move them into a property of their own, which is stored as JSON",
            ),
            Shape::Foreign(_) => {
                ("this schema is replaced by a type of your own", "derive `Managed` on that type instead")
            }
            _ => (
                "only an object with properties of its own can be an entity",
                "move `x-table` to such a schema",
            ),
        };
        report.error(table, message).help(help);
        None
    }

    fn read(mut self) -> (Vec<String>, Vec<Vec<String>>) {
        self.key();
        for (option, value) in self.table.members() {
            match option {
                "key" => {}
                "name" => {
                    let name = self.name(value);
                    self.own.extend(name.map(|name| format!("table = {name:?}")));
                }
                "unique" => self.indexes(value, "unique", "unique"),
                "indexes" => self.indexes(value, "indexed", "index"),
                "defaultNow" => self.list(value).iter().for_each(|property| self.default_now(property)),
                "references" => self.by_property(value, Self::reference),
                "columns" => {
                    self.by_property(value, |this, _, name| Some(format!("column = {:?}", this.name(name)?)))
                }
                _ => {
                    let message = format!("`x-table` has no option `{option}`");
                    let known = format!("its options are `{}`", OPTIONS.join("`, `"));
                    self.report.error(value, message).help(known).suggest(option, OPTIONS);
                }
            }
        }
        self.check_columns();
        (self.own, self.of_fields)
    }

    fn key(&mut self) {
        let given = self.table.get("key");
        let index = match given {
            Some(name) => self.named(name),
            None => self.fields.iter().position(|field| field.wire_name == "id").or_else(|| {
                let message = "this entity has no property `id` to be its primary key";
                self.report.error(self.table, message).help("name another with `key`");
                None
            }),
        };
        let Some(index) = index else { return };
        if !self.may_be(index, is_key) {
            let message =
                format!("the primary key `{}` must be an integer or a UUID", self.fields[index].wire_name);
            self.report.error(given.unwrap_or(self.table), message);
        }
        self.of_fields[index].push("primary_key".to_owned());
    }

    /// Each entry is a property, or a list of those that are indexed together.
    fn indexes(&mut self, value: &'a Json, of_one: &str, of_several: &str) {
        for entry in self.list(value) {
            let names = entry.as_array().unwrap_or(std::slice::from_ref(entry));
            let found: Vec<_> = names.iter().filter_map(|name| self.named(name)).collect();
            let repeats = found.iter().enumerate().any(|(position, index)| found[..position].contains(index));
            match found.as_slice() {
                _ if names.is_empty() || repeats => {
                    self.report.error(entry, "an index lists one or more properties, each once");
                }
                [index] => self.of_fields[*index].push(of_one.to_owned()),
                several => {
                    let fields: Vec<_> =
                        several.iter().map(|index| self.fields[*index].name.as_str()).collect();
                    self.own.push(format!("{of_several}({})", fields.join(", ")));
                }
            }
        }
    }

    fn default_now(&mut self, property: &Json) {
        match self.named(property) {
            Some(index) if self.may_be(index, |scalar| scalar == Scalar::DATE_TIME) => {
                self.of_fields[index].push("default = now".to_owned());
            }
            Some(_) => {
                self.report.error(property, "only a `date-time` can default to the time of the insert");
            }
            None => {}
        }
    }

    /// A schema's name, or an object with that and `onDelete`.
    fn reference(&mut self, index: usize, value: &'a Json) -> Option<String> {
        for (option, at) in value.members().filter(|(option, _)| !["schema", "onDelete"].contains(option)) {
            self.report
                .error(at, format!("a reference has no option `{option}`"))
                .help("use `schema` and `onDelete`");
        }
        let at = value.get("schema").unwrap_or(value);
        let Some(name) = at.as_str() else {
            self.report
                .error(at, "a reference takes the name of a schema, or `{schema: Name, onDelete: cascade}`");
            return None;
        };
        let component = |(id, _): &(usize, &Json)| self.models[*id].component.as_deref();
        let Some(&target) = self.tables.iter().find(|table| component(table) == Some(name)) else {
            let known = self.tables.iter().filter_map(component);
            self.report.error(at, format!("no schema `{name}` has an `x-table`")).suggest(name, known);
            return None;
        };
        let field = &self.fields[index];
        let can_be_null = field.role == Role::Optional || matches!(field.value.ty, Ty::Nullable(_));
        let action = match value.get("onDelete").map(|at| (at, at.as_str())) {
            None | Some((_, Some("restrict"))) => "",
            Some((_, Some("cascade"))) => ", on_delete = cascade",
            Some((_, Some("setNull"))) if can_be_null => ", on_delete = set_null",
            Some((at, Some("setNull"))) => {
                self.report
                    .error(at, format!("`{}` is required, so it cannot be set to null", field.wire_name));
                return None;
            }
            Some((at, _)) => {
                self.report.error(at, "`onDelete` takes `restrict`, `cascade` or `setNull`");
                return None;
            }
        };
        if !self.may_be(index, is_key) {
            self.report.error(
                value,
                format!("`{}` holds a key, so it must be an integer or a UUID", field.wire_name),
            );
        } else if let Some(key) = key_of(self.models, target)
            && !self.may_be(index, |own| (own == Scalar::UUID) == (key == Scalar::UUID))
        {
            self.report.error(value, format!("`{}` is not of the type of `{name}`'s key", field.wire_name));
        }
        Some(format!("references = {}{action}", self.models[target.0].name))
    }

    /// Reads an object whose keys are properties, each of which gets an option.
    fn by_property(&mut self, value: &'a Json, option: fn(&mut Self, usize, &'a Json) -> Option<String>) {
        if value.as_object().is_none() {
            self.report.error(value, "this takes an object whose keys are properties");
        }
        for (name, at) in value.members() {
            if let Some(index) = self.field(name, at) {
                let option = option(self, index, at);
                self.of_fields[index].extend(option);
            }
        }
    }

    /// Columns are named for their fields, unless `columns` says otherwise. SQLite ignores case.
    fn check_columns(&mut self) {
        let mut seen = foldhash::HashSet::default();
        for field in self.fields {
            let given = self.table.get("columns").and_then(|columns| columns.get(&field.wire_name));
            let name = given.and_then(Json::as_str).unwrap_or(field.name.trim_start_matches("r#"));
            let fault = match () {
                () if !seen.insert(name.to_ascii_lowercase()) => "is that of another property too",
                () if given.is_none() && name.len() > LONGEST_NAME => "is longer than 63 bytes",
                () => continue,
            };
            let message = format!("the column name `{name}` of `{}` {fault}", field.wire_name);
            self.report.error(given.unwrap_or(self.table), message).help("give it another under `columns`");
        }
    }

    fn list(&mut self, value: &'a Json) -> &'a [Json] {
        value.as_array().unwrap_or_else(|| {
            self.report.error(value, "this takes a list of properties");
            &[]
        })
    }

    fn name(&mut self, value: &'a Json) -> Option<&'a str> {
        let name =
            value.as_str().filter(|name| (1..=LONGEST_NAME).contains(&name.len()) && !name.contains('\0'));
        if name.is_none() {
            self.report.error(value, "a name in the database is a string of 1 to 63 bytes");
        }
        name
    }

    fn named(&mut self, name: &Json) -> Option<usize> {
        if name.as_str().is_none() {
            self.report.error(name, "this must be the name of a property");
        }
        self.field(name.as_str()?, name)
    }

    fn field(&mut self, name: &str, at: &Json) -> Option<usize> {
        let found = self.fields.iter().position(|field| field.wire_name == name);
        if found.is_none() {
            let known = self.fields.iter().map(|field| field.wire_name.as_str());
            self.report.error(at, format!("this schema has no property `{name}`")).suggest(name, known);
        }
        found
    }

    /// Whether a field is a scalar that fits, or a type of the user's, which the store checks at startup.
    fn may_be(&self, index: usize, fits: impl Fn(Scalar) -> bool) -> bool {
        scalar(self.models, &self.fields[index].value.ty).is_none_or(fits)
    }
}

fn is_key(scalar: Scalar) -> bool {
    matches!(scalar, Scalar::Integer(..) | Scalar::UUID)
}

/// The scalar that an entity's key is, if it has a proper one.
fn key_of(models: &[Model], (id, table): (usize, &Json)) -> Option<Scalar> {
    let Shape::Record { fields, .. } = &models[id].shape else { return None };
    let key = fields.iter().find(|field| field.wire_name == table.text("key").unwrap_or("id"))?;
    scalar(models, &key.value.ty).filter(|scalar| is_key(*scalar))
}

/// What a type is once newtypes are seen through: `Any` if that is no scalar, and `None` if it is the user's.
fn scalar<'a>(models: &'a [Model], mut ty: &'a Ty) -> Option<Scalar> {
    // Newtypes may hold each other in a circle.
    for _ in 0..2 * (models.len() + 1) {
        ty = match ty {
            Ty::Scalar(scalar) => return Some(*scalar),
            Ty::Foreign(_) => return None,
            Ty::Nullable(inner) => inner,
            Ty::Named(id) | Ty::Boxed(id) => match &models[*id].shape {
                Shape::Newtype(inner) | Shape::Alias(inner) => inner,
                Shape::Foreign(_) => return None,
                _ => break,
            },
            _ => break,
        };
    }
    Some(Scalar::Any)
}
