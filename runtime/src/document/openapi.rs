//! The exported document as a value.

use serde::{Serialize, Serializer};
use specus_common::Json;

use specus_common::openapi::OpenApiVersion;

/// An OpenAPI document, from [`Router::openapi`](crate::Router::openapi) or a generated `openapi()`.
///
/// Its keys are in the source's order, which [`to_json`](Self::to_json), [`to_yaml`](Self::to_yaml)
/// and serde keep. Equality ignores that order.
///
/// ```
/// let mut router = specus::Router::new();
/// router.document_mut().title("Aqueducts");
/// assert!(router.openapi().to_yaml().contains("title: Aqueducts"));
/// ```
#[derive(Debug, Clone, PartialEq)]
pub struct OpenApi(pub(crate) Json);

impl OpenApi {
    /// The version of the standard that it follows.
    pub fn version(&self) -> OpenApiVersion {
        OpenApiVersion::of(&self.0)
    }

    /// Indented JSON, with a final line break.
    pub fn to_json(&self) -> String {
        self.0.to_pretty() + "\n"
    }

    /// YAML that readers of YAML 1.1 and 1.2 read alike.
    pub fn to_yaml(&self) -> String {
        self.0.to_yaml()
    }

    /// A tree to inspect or change. It sorts its keys, and holds integers beyond 64 bits as floats.
    pub fn to_value(&self) -> serde_json::Value {
        self.0.to_value()
    }
}

impl Serialize for OpenApi {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize(serializer)
    }
}

/// Why a document is no [`openapiv3::OpenAPI`].
#[cfg(feature = "openapiv3")]
#[derive(Debug)]
#[non_exhaustive]
pub enum ConversionError {
    /// That crate models OpenAPI 3.0 alone, and would misread this version's schemas.
    Version(OpenApiVersion),
    /// That crate refused the document.
    Refused(serde_json::Error),
}

#[cfg(feature = "openapiv3")]
impl std::fmt::Display for ConversionError {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Version(version) => {
                write!(formatter, "openapiv3 models OpenAPI 3.0, and this document is {}", version.number())
            }
            Self::Refused(cause) => write!(formatter, "openapiv3 cannot hold this document: {cause}"),
        }
    }
}

#[cfg(feature = "openapiv3")]
impl std::error::Error for ConversionError {}

#[cfg(feature = "openapiv3")]
impl TryFrom<&OpenApi> for openapiv3::OpenAPI {
    type Error = ConversionError;

    fn try_from(document: &OpenApi) -> Result<Self, ConversionError> {
        match document.version() {
            // By way of text, since a `Value` would sort the paths.
            OpenApiVersion::V3_0 => {
                serde_json::from_str(&document.to_json()).map_err(ConversionError::Refused)
            }
            later => Err(ConversionError::Version(later)),
        }
    }
}

#[cfg(feature = "openapiv3")]
impl TryFrom<OpenApi> for openapiv3::OpenAPI {
    type Error = ConversionError;

    fn try_from(document: OpenApi) -> Result<Self, ConversionError> {
        Self::try_from(&document)
    }
}
