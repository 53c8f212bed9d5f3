//! Skims the head of a generated API for what a router must know at startup. No tree is built.

use std::collections::BTreeMap;
use std::fmt;

use serde::de::{Deserialize, Deserializer, IgnoredAny, MapAccess, Visitor};

use super::walk::Component;
use super::{Api, OpenApiVersion};

#[derive(Default)]
pub(super) struct Skimmed {
    number: String,
    pub(super) components: Vec<Component>,
}

impl Skimmed {
    pub(super) fn of(api: &Api) -> Self {
        serde_json::from_str(api.head).unwrap_or_default()
    }

    pub(super) fn version(&self) -> OpenApiVersion {
        OpenApiVersion::named(&self.number)
    }
}

/// Whether the head can have a component of that name. A search is many times as fast as skimming.
pub(super) fn may_name(api: &Api, name: &str) -> bool {
    let quoted = serde_json::Value::from(name).to_string();
    let head = api.head.as_bytes();
    let is_key = |at: usize| {
        head.get(at + quoted.len()..).is_some_and(|rest| rest.trim_ascii_start().starts_with(b":"))
    };
    memchr::memmem::find_iter(head, quoted.as_bytes()).any(is_key)
}

impl<'de> Deserialize<'de> for Skimmed {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'de> Visitor<'de> for Skimmed {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("an OpenAPI document")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut fields: A) -> Result<Self, A::Error> {
        while let Some(key) = fields.next_key::<String>()? {
            match key.as_str() {
                "openapi" => self.number = fields.next_value()?,
                "components" => self.components = fields.next_value::<Option<Names>>()?.unwrap_or_default().0,
                _ => drop(fields.next_value::<IgnoredAny>()?),
            }
        }
        Ok(self)
    }
}

#[derive(Default)]
struct Names(Vec<Component>);

impl<'de> Deserialize<'de> for Names {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'de> Visitor<'de> for Names {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("a Components Object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut sections: A) -> Result<Self, A::Error> {
        while let Some(section) = sections.next_key::<String>()? {
            if section.starts_with("x-") {
                sections.next_value::<IgnoredAny>()?;
                continue;
            }
            let entries: Option<BTreeMap<String, IgnoredAny>> = sections.next_value()?;
            self.0.extend(entries.into_iter().flatten().map(|(name, _)| (section.clone(), name)));
        }
        Ok(self)
    }
}
