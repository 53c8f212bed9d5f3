//! A user's serde and schemars type as a model.

use std::any::TypeId;
use std::ops::{Deref, DerefMut};
use std::sync::{LazyLock, PoisonError, RwLock};

use foldhash::HashMap;
use schemars::generate::SchemaSettings;
use schemars::{JsonSchema, SchemaGenerator};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use specus_common::Json;
use specus_common::describe::Dialect;

use crate::model::{Components, Decoded, Decoder, Encoder, Kinds, Model, Rules, Type};

/// Lets a type that has serde's traits and schemars's `JsonSchema` stand wherever a model can.
///
/// A value is checked against that schema before it is deserialized.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Serde<T>(pub T);

impl<T> Deref for Serde<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T> DerefMut for Serde<T> {
    fn deref_mut(&mut self) -> &mut T {
        &mut self.0
    }
}

impl<T> From<T> for Serde<T> {
    fn from(value: T) -> Self {
        Self(value)
    }
}

/// A type's whole schema, and the same as rules.
struct Known {
    schema: Json,
    rules: Rules,
}

fn known<T: JsonSchema + 'static>() -> &'static Known {
    static KNOWN: LazyLock<RwLock<HashMap<TypeId, &'static Known>>> = LazyLock::new(RwLock::default);
    if let Some(known) = KNOWN.read().unwrap_or_else(PoisonError::into_inner).get(&TypeId::of::<T>()) {
        return known;
    }
    KNOWN.write().unwrap_or_else(PoisonError::into_inner).entry(TypeId::of::<T>()).or_insert_with(|| {
        let schema = tree(SchemaGenerator::default().into_root_schema_for::<T>().to_value());
        let rules = Rules::new(&Json::object([("check", schema.to_string().into())]));
        Box::leak(Box::new(Known { schema, rules }))
    })
}

fn tree(value: Value) -> Json {
    serde_json::from_value(value).unwrap_or_default()
}

fn kinds(schema: &Json) -> Kinds {
    schema.get("type").map_or(Kinds::ALL, Kinds::named)
}

/// Gives the text of a parameter or form the kinds that its schema asks for.
fn coerce(value: &mut Value, schema: &Json, root: &Json) {
    let schema =
        schema.text("$ref").and_then(|target| root.pointer(target.strip_prefix('#')?)).unwrap_or(schema);
    if kinds(schema).has(Kinds::ARRAY) && value.is_string() && !kinds(schema).has(Kinds::STRING) {
        *value = Value::Array(vec![value.take()]);
    }
    match value {
        Value::String(text) if !kinds(schema).has(Kinds::STRING) => {
            if let Ok(typed) = serde_json::from_str(text) {
                *value = typed;
            }
        }
        Value::Array(items) => {
            items.iter_mut().for_each(|item| coerce(item, schema.get("items").unwrap_or(&Json::Null), root));
        }
        Value::Object(members) => {
            for (key, member) in members {
                let declared = schema.get("properties").and_then(|properties| properties.get(key));
                coerce(member, declared.or(schema.get("additionalProperties")).unwrap_or(&Json::Null), root);
            }
        }
        _ => {}
    }
}

fn schema<T: JsonSchema>(components: &mut Components) -> Json {
    let settings = match components.dialect {
        Dialect::V3_0 => SchemaSettings::openapi3(),
        Dialect::V3_1 => SchemaSettings::draft2020_12(),
    };
    let mut generator =
        settings.with(|settings| settings.definitions_path = "/components/schemas".into()).into_generator();
    let mut schema = generator.subschema_for::<T>();
    generator.transforms_mut().for_each(|transform| transform.transform(&mut schema));
    for (name, definition) in generator.take_definitions(true) {
        components.define(&name, tree(definition));
    }
    tree(schema.to_value())
}

impl<T: Serialize + DeserializeOwned + JsonSchema + Send + Sync + 'static> Model for Serde<T> {
    fn decode(decoder: &mut Decoder<'_>, rules: &Rules) -> Decoded<Self> {
        let (start, known) = (decoder.place(), known::<T>());
        let mut value = decoder.value(rules)?;
        if start.is_tree() {
            coerce(&mut value, &known.schema, &known.schema);
        }
        decoder.check_whole(start, Some(&value), &known.rules)?;
        // serde's message might repeat the value.
        serde_json::from_value(value)
            .map(Self)
            .map_err(|_| decoder.refuse(format!("must be a valid {}", T::schema_name())))
    }

    fn encode(&self, encoder: &mut Encoder) {
        match serde_json::to_string(&self.0) {
            Ok(text) => encoder.raw(&text),
            Err(error) => encoder.fail(error),
        }
    }

    fn describe() -> Type {
        Type::Foreign(|| kinds(&known::<T>().schema), schema::<T>)
    }
}
