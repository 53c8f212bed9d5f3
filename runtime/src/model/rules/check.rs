//! Keywords that no Rust type can carry, checked by the `jsonschema` crate.

use crate::Fault;

/// A whole JSON Schema, compiled on first use.
pub(in crate::model) struct Check {
    schema: String,
    #[cfg(feature = "jsonschema")]
    validator: std::sync::OnceLock<Result<jsonschema::Validator, String>>,
}

impl Check {
    pub(in crate::model) fn new(schema: &str) -> Self {
        Self {
            schema: schema.to_owned(),
            #[cfg(feature = "jsonschema")]
            validator: std::sync::OnceLock::new(),
        }
    }

    /// The first fault of a value, given as JSON text. A schema that cannot be used passes nothing.
    pub(in crate::model) fn fault(&self, text: &str) -> Option<Fault> {
        self.validate(text).unwrap_or_else(|error| {
            tracing::error!(schema = self.schema, error, "a schema cannot be checked");
            Some(Fault::body("", "could not be checked against its schema"))
        })
    }

    #[cfg(feature = "jsonschema")]
    fn validate(&self, text: &str) -> Result<Option<Fault>, String> {
        let validator = self.validator.get_or_init(|| {
            let schema = serde_json::from_str(&self.schema).map_err(|error| error.to_string())?;
            let options = jsonschema::options().with_draft(jsonschema::Draft::Draft202012);
            options.should_validate_formats(false).build(&schema).map_err(|error| error.to_string())
        });
        let Ok(value) = serde_json::from_str::<serde_json::Value>(text) else {
            return Ok(Some(Fault::body("", "is too deep or large to check")));
        };
        Ok(validator.as_ref().map_err(String::clone)?.validate(&value).err().map(|error| {
            Fault::body(error.instance_path().to_string(), format!("breaks its schema: {}", error.masked()))
        }))
    }

    #[cfg(not(feature = "jsonschema"))]
    fn validate(&self, _: &str) -> Result<Option<Fault>, String> {
        Err("it needs the `jsonschema` feature of `specus`".to_owned())
    }
}
