//! The objects of the standard and their fields, from Swagger 2.0 to OpenAPI 3.2.

use specus_common::openapi::OpenApiVersion;

use self::Object::*;
use self::Shape::*;
use crate::load::Standard;

/// A set of versions.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Versions(u8);

pub(super) const V2: Versions = Versions(1);
pub(super) const V3_0: Versions = Versions(2);
pub(super) const V3_2: Versions = Versions(8);
pub(super) const TO_3_0: Versions = Versions(3);
pub(super) const FROM_3_1: Versions = Versions(12);
const V3: Versions = Versions(14);
const ALL: Versions = Versions(15);

impl Versions {
    pub fn of(standard: Standard) -> Self {
        match standard {
            Standard::Swagger => V2,
            Standard::OpenApi(OpenApiVersion::V3_0) => V3_0,
            Standard::OpenApi(OpenApiVersion::V3_1) => Self(4),
            Standard::OpenApi(_) => V3_2,
        }
    }

    pub fn is_in(self, others: Self) -> bool {
        self.0 & others.0 != 0
    }

    /// The name of the first of them.
    pub fn name(self) -> &'static str {
        let names = ["Swagger 2.0", "OpenAPI 3.0", "OpenAPI 3.1", "OpenAPI 3.2"];
        names.get(self.0.trailing_zeros() as usize).copied().unwrap_or_default()
    }
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Object {
    Root,
    Info,
    Contact,
    License,
    Server,
    Variable,
    Components,
    Paths,
    PathItem,
    Operation,
    Docs,
    Parameter,
    /// The items of a parameter or a header in Swagger 2.0.
    Items,
    RequestBody,
    MediaType,
    Encoding,
    Responses,
    Response,
    Callback,
    Example,
    Link,
    Header,
    Tag,
    Schema,
    Discriminator,
    Xml,
    Scheme,
    Flows,
    Flow,
    Requirement,
}

/// What a field takes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    /// Data, or a value that something else judges.
    Any,
    /// Text that only documents. Any scalar will do.
    Prose,
    Text,
    Flag,
    Number,
    Texts,
    /// A list of data.
    Values,
    /// A map of data.
    Named,
    Word(&'static [&'static str]),
    One(Object),
    List(Object),
    Map(Object),
}

pub(super) type Field = (&'static str, Versions, Shape);

const DESCRIPTION: Field = ("description", ALL, Prose);
const DOCS: Field = ("externalDocs", ALL, One(Docs));
const PROTOCOLS: Field = ("schemes", V2, Texts);
const STYLE: Shape =
    Word(&["form", "simple", "label", "matrix", "spaceDelimited", "pipeDelimited", "deepObject", "cookie"]);

/// What Swagger 2.0 writes on a parameter, a header and their items, and OpenAPI 3 in a schema.
#[rustfmt::skip]
pub(super) const SIMPLE: &[Field] = &[
    ("type", V2, Any), ("format", V2, Text), ("items", V2, One(Items)), ("default", V2, Any), ("enum", V2, Values),
    ("collectionFormat", V2, Word(&["csv", "ssv", "tsv", "pipes", "multi"])), ("pattern", V2, Text),
    ("maximum", V2, Number), ("minimum", V2, Number), ("multipleOf", V2, Number), ("uniqueItems", V2, Flag),
    ("exclusiveMaximum", V2, Any), ("exclusiveMinimum", V2, Any),
    ("maxLength", V2, Number), ("minLength", V2, Number), ("maxItems", V2, Number), ("minItems", V2, Number),
];

/// What a parameter and a header share.
#[rustfmt::skip]
const SERIALIZED: &[Field] = &[
    DESCRIPTION, ("required", V3, Flag), ("deprecated", V3, Flag), ("style", V3, STYLE), ("explode", V3, Flag),
    ("allowEmptyValue", V3, Flag), ("allowReserved", V3, Flag), ("schema", V3, One(Schema)),
    ("content", V3, Map(MediaType)), ("example", V3, Any), ("examples", V3, Map(Example)),
];

/// The keywords of every draft that documents use. The generator reads most of them in any version.
#[rustfmt::skip]
const KEYWORDS: &[Field] = &[
    ("type", ALL, Any), DESCRIPTION, ("$ref", ALL, Text), ("properties", ALL, Map(Schema)), ("format", ALL, Text),
    ("required", ALL, Texts), ("items", ALL, One(Schema)), ("enum", ALL, Values), ("example", ALL, Any),
    ("title", ALL, Prose), ("nullable", ALL, Flag), ("default", ALL, Any), ("const", ALL, Any),
    ("allOf", ALL, List(Schema)), ("anyOf", ALL, List(Schema)), ("oneOf", ALL, List(Schema)),
    ("additionalProperties", ALL, One(Schema)), ("readOnly", ALL, Flag), ("writeOnly", ALL, Flag),
    ("maximum", ALL, Number), ("minimum", ALL, Number), ("multipleOf", ALL, Number), ("pattern", ALL, Text),
    ("exclusiveMaximum", ALL, Any), ("exclusiveMinimum", ALL, Any), ("uniqueItems", ALL, Flag),
    ("maxLength", ALL, Number), ("minLength", ALL, Number), ("maxItems", ALL, Number), ("minItems", ALL, Number),
    ("maxProperties", ALL, Number), ("minProperties", ALL, Number), ("deprecated", ALL, Flag),
    ("examples", FROM_3_1, Values), ("examples", TO_3_0, Any), ("xml", ALL, One(Xml)), DOCS,
    ("discriminator", V3, One(Discriminator)), ("discriminator", V2, Any),
    ("not", ALL, One(Schema)), ("if", ALL, One(Schema)), ("then", ALL, One(Schema)), ("else", ALL, One(Schema)),
    ("prefixItems", ALL, List(Schema)), ("contains", ALL, One(Schema)), ("additionalItems", ALL, One(Schema)),
    ("maxContains", ALL, Number), ("minContains", ALL, Number), ("propertyNames", ALL, One(Schema)),
    ("patternProperties", ALL, Map(Schema)), ("dependentSchemas", ALL, Map(Schema)),
    ("dependentRequired", ALL, Named), ("dependencies", ALL, Any), ("contentSchema", ALL, One(Schema)),
    ("unevaluatedItems", ALL, One(Schema)), ("unevaluatedProperties", ALL, One(Schema)),
    ("contentEncoding", ALL, Text), ("contentMediaType", ALL, Text),
    ("$defs", ALL, Map(Schema)), ("definitions", ALL, Map(Schema)), ("$comment", ALL, Any), ("$id", ALL, Any),
    ("$schema", ALL, Any), ("$anchor", ALL, Any), ("$dynamicAnchor", ALL, Any), ("$dynamicRef", ALL, Any),
    ("$recursiveAnchor", ALL, Any), ("$recursiveRef", ALL, Any), ("$vocabulary", ALL, Any),
];

impl Object {
    /// Its fixed fields, in all versions. An object whose keys the author chooses has none.
    #[rustfmt::skip]
    pub fn fields(self) -> impl Iterator<Item = &'static Field> + Clone {
        const OPERATION: Shape = One(Operation);
        let own: &[Field] = match self {
            Root => &[
                ("swagger", V2, Any), ("openapi", V3, Any), ("$self", V3_2, Text), ("info", ALL, One(Info)),
                ("jsonSchemaDialect", FROM_3_1, Text), ("servers", V3, List(Server)), ("paths", ALL, One(Paths)),
                ("webhooks", FROM_3_1, Map(PathItem)), ("components", V3, One(Components)), DOCS, PROTOCOLS,
                ("security", ALL, List(Requirement)), ("tags", ALL, List(Tag)), ("host", V2, Text),
                ("basePath", V2, Text), ("consumes", V2, Texts), ("produces", V2, Texts),
                ("definitions", V2, Map(Schema)), ("parameters", V2, Map(Parameter)),
                ("responses", V2, Map(Response)), ("securityDefinitions", V2, Map(Scheme)),
            ],
            Info => &[
                ("title", ALL, Prose), ("summary", FROM_3_1, Prose), DESCRIPTION, ("termsOfService", ALL, Prose),
                ("contact", ALL, One(Contact)), ("license", ALL, One(License)), ("version", ALL, Prose),
            ],
            Contact => &[("name", ALL, Prose), ("url", ALL, Prose), ("email", ALL, Prose)],
            License => &[("name", ALL, Prose), ("identifier", FROM_3_1, Prose), ("url", ALL, Prose)],
            Server => &[("url", V3, Text), DESCRIPTION, ("name", V3_2, Prose), ("variables", V3, Map(Variable))],
            Variable => &[("enum", V3, Values), ("default", V3, Prose), DESCRIPTION],
            Components => &[
                ("schemas", V3, Map(Schema)), ("responses", V3, Map(Response)), ("parameters", V3, Map(Parameter)),
                ("examples", V3, Map(Example)), ("requestBodies", V3, Map(RequestBody)), ("links", V3, Map(Link)),
                ("headers", V3, Map(Header)), ("securitySchemes", V3, Map(Scheme)), ("callbacks", V3, Map(Callback)),
                ("pathItems", FROM_3_1, Map(PathItem)), ("mediaTypes", V3_2, Map(MediaType)),
            ],
            PathItem => &[
                ("get", ALL, OPERATION), ("put", ALL, OPERATION), ("post", ALL, OPERATION), ("head", ALL, OPERATION),
                ("delete", ALL, OPERATION), ("options", ALL, OPERATION), ("patch", ALL, OPERATION),
                ("trace", V3, OPERATION), ("query", V3_2, OPERATION), ("additionalOperations", V3_2, Map(Operation)),
                ("x-oai-additionalOperations", ALL, Map(Operation)), ("x-additionalOperations", ALL, Map(Operation)),
                ("parameters", ALL, List(Parameter)), ("servers", V3, List(Server)), ("summary", V3, Prose),
                ("description", V3, Prose), ("$ref", ALL, Text),
            ],
            Operation => &[
                ("tags", ALL, Texts), ("summary", ALL, Prose), DESCRIPTION, DOCS, ("operationId", ALL, Text),
                ("parameters", ALL, List(Parameter)), ("requestBody", V3, One(RequestBody)), PROTOCOLS,
                ("responses", ALL, One(Responses)), ("callbacks", V3, Map(Callback)), ("deprecated", ALL, Flag),
                ("security", ALL, List(Requirement)), ("servers", V3, List(Server)), ("consumes", V2, Texts),
                ("produces", V2, Texts),
            ],
            Docs => &[DESCRIPTION, ("url", ALL, Prose)],
            Parameter => &[
                ("name", ALL, Text), ("in", V2, Word(&["query", "header", "path", "formData", "body"])),
                ("in", V3_2, Word(&["query", "header", "path", "cookie", "querystring"])),
                ("in", V3, Word(&["query", "header", "path", "cookie"])), ("required", V2, Flag),
                ("schema", V2, One(Schema)), ("allowEmptyValue", V2, Flag),
            ],
            RequestBody => &[DESCRIPTION, ("content", V3, Map(MediaType)), ("required", V3, Flag)],
            MediaType => &[
                ("schema", V3, One(Schema)), ("itemSchema", V3_2, One(Schema)), ("example", V3, Any),
                ("examples", V3, Map(Example)), ("encoding", V3, Map(Encoding)), ("description", V3_2, Prose),
                ("prefixEncoding", V3_2, List(Encoding)), ("itemEncoding", V3_2, One(Encoding)),
            ],
            Encoding => &[
                ("contentType", V3, Text), ("headers", V3, Map(Header)), ("style", V3, STYLE), ("explode", V3, Flag),
                ("allowReserved", V3, Flag), ("encoding", V3_2, Map(Encoding)),
                ("prefixEncoding", V3_2, List(Encoding)), ("itemEncoding", V3_2, One(Encoding)),
            ],
            Response => &[
                DESCRIPTION, ("summary", V3_2, Prose), ("headers", ALL, Map(Header)), ("content", V3, Map(MediaType)),
                ("links", V3, Map(Link)), ("schema", V2, One(Schema)), ("examples", V2, Named),
            ],
            Example => &[
                ("summary", V3, Prose), DESCRIPTION, ("value", V3, Any), ("externalValue", V3, Text),
                ("dataValue", V3_2, Any), ("serializedValue", V3_2, Text),
            ],
            Link => &[
                ("operationRef", V3, Text), ("operationId", V3, Text), ("parameters", V3, Named), DESCRIPTION,
                ("requestBody", V3, Any), ("server", V3, One(Server)),
            ],
            Tag => &[
                ("name", ALL, Prose), DESCRIPTION, DOCS, ("summary", V3_2, Prose), ("parent", V3_2, Text),
                ("kind", V3_2, Prose),
            ],
            Schema => KEYWORDS,
            Discriminator => &[("propertyName", V3, Text), ("mapping", V3, Named), ("defaultMapping", V3_2, Text)],
            Xml => &[
                ("name", ALL, Text), ("namespace", ALL, Text), ("prefix", ALL, Text), ("attribute", ALL, Flag),
                ("wrapped", ALL, Flag), ("nodeType", V3_2, Word(&["element", "attribute", "text", "cdata", "none"])),
            ],
            Scheme => &[
                ("type", V2, Word(&["basic", "apiKey", "oauth2"])),
                ("type", V3_0, Word(&["http", "apiKey", "oauth2", "openIdConnect"])),
                ("type", V3, Word(&["http", "apiKey", "oauth2", "openIdConnect", "mutualTLS"])),
                ("in", V2, Word(&["query", "header"])), ("in", V3, Word(&["query", "header", "cookie"])),
                ("flow", V2, Word(&["implicit", "password", "application", "accessCode"])), DESCRIPTION,
                ("name", ALL, Text), ("scheme", V3, Text), ("bearerFormat", V3, Prose), ("flows", V3, One(Flows)),
                ("openIdConnectUrl", V3, Text), ("oauth2MetadataUrl", V3_2, Text), ("deprecated", V3_2, Flag),
                ("authorizationUrl", V2, Text), ("tokenUrl", V2, Text), ("scopes", V2, Named),
            ],
            Flows => &[
                ("implicit", V3, One(Flow)), ("password", V3, One(Flow)), ("clientCredentials", V3, One(Flow)),
                ("authorizationCode", V3, One(Flow)), ("deviceAuthorization", V3_2, One(Flow)),
            ],
            Flow => &[
                ("authorizationUrl", V3, Text), ("deviceAuthorizationUrl", V3_2, Text), ("tokenUrl", V3, Text),
                ("refreshUrl", V3, Text), ("scopes", V3, Named),
            ],
            Items => &[DESCRIPTION],
            Header | Paths | Responses | Callback | Requirement => &[],
        };
        let serialized = if matches!(self, Parameter | Header) { SERIALIZED } else { &[] };
        let simple = if matches!(self, Parameter | Header | Items) { SIMPLE } else { &[] };
        own.iter().chain(serialized).chain(simple)
    }

    /// What a field takes in a version, if the object has it there.
    pub fn shape(self, key: &str, version: Versions) -> Option<Shape> {
        self.fields()
            .find(|(name, versions, _)| *name == key && version.is_in(*versions))
            .map(|field| field.2)
    }

    /// The names of its fields in a version.
    pub fn names(self, version: Versions) -> impl Iterator<Item = &'static str> + Clone {
        self.fields().filter(move |(_, versions, _)| version.is_in(*versions)).map(|(name, ..)| *name)
    }

    /// What a message calls one.
    pub fn noun(self) -> &'static str {
        match self {
            Root => "the document",
            Info => "`info`",
            Contact => "a contact",
            License => "a license",
            Server => "a server",
            Variable => "a server's variable",
            Components => "`components`",
            Paths => "`paths`",
            PathItem => "a path item",
            Operation => "an operation",
            Docs => "`externalDocs`",
            Parameter => "a parameter",
            Items => "`items`",
            RequestBody => "a request body",
            MediaType => "a media type",
            Encoding => "an encoding",
            Responses => "`responses`",
            Response => "a response",
            Callback => "a callback",
            Example => "an example",
            Link => "a link",
            Header => "a header",
            Tag => "a tag",
            Schema => "a schema",
            Discriminator => "a discriminator",
            Xml => "`xml`",
            Scheme => "a security scheme",
            Flows => "`flows`",
            Flow => "a flow",
            Requirement => "a security requirement",
        }
    }
}
