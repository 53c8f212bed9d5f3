//! The kinds of change. A name says what changed; whether that breaks clients depends on who writes the value.

macro_rules! rules {
    ($($variant:ident $name:literal $about:literal)*) => {
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        pub(crate) enum Rule { $($variant,)* }

        impl Rule {
            pub(crate) const ALL: &[Self] = &[$(Self::$variant,)*];

            /// What reports and files of accepted changes call it. It never changes.
            pub(crate) fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// What it finds, in a sentence.
            pub(crate) fn about(self) -> &'static str {
                match self { $(Self::$variant => $about,)* }
            }
        }
    };
}

rules! {
    OperationAdded "operation-added" "An operation was added."
    OperationRemoved "operation-removed" "An operation was removed."
    ParameterAdded "parameter-added" "A parameter was added."
    ParameterRemoved "parameter-removed" "A parameter was removed."
    ParameterRenamed "parameter-renamed" "A parameter has another name, or another location."
    ParameterRequired "parameter-required" "A parameter is now required."
    ParameterOptional "parameter-optional" "A parameter is no longer required."
    HeaderAdded "header-added" "A header of a response or a part was added."
    HeaderRemoved "header-removed" "A header of a response or a part was removed."
    HeaderRequired "header-required" "A header of a response or a part is now required."
    HeaderOptional "header-optional" "A header of a response or a part is no longer required."
    StyleChanged "style-changed" "A value is written in another way."
    BodyAdded "body-added" "A request body was added."
    BodyRemoved "body-removed" "A request body was removed."
    BodyRequired "body-required" "A request body is now required."
    BodyOptional "body-optional" "A request body is no longer required."
    MediaTypeAdded "media-type-added" "A media type was added."
    MediaTypeRemoved "media-type-removed" "A media type was removed."
    ResponseAdded "response-added" "A response was added."
    ResponseRemoved "response-removed" "A response was removed."
    SecurityTightened "security-tightened" "Credentials that let a client in no longer do."
    SecurityLoosened "security-loosened" "Credentials that did not let a client in now do."
    SecurityOptionChanged "security-option-changed" "Credentials that a client can do without came or went."
    ServerAdded "server-added" "A server was added."
    ServerRemoved "server-removed" "A server was removed."
    PropertyAdded "property-added" "A property was added."
    ClosedPropertyAdded "closed-property-added" "A property was added to an object that allowed no others."
    PropertyRemoved "property-removed" "A property was removed, or no longer travels this way."
    PropertyRenamed "property-renamed" "A property's name is spelled in another way."
    PropertyRequired "property-required" "A property is now required."
    PropertyOptional "property-optional" "A property is no longer required."
    UndeclaredChanged "undeclared-properties-changed" "Properties that are not declared are now allowed, or refused."
    PropertyNamesChanged "property-names-changed" "`propertyNames` changed."
    DependencyChanged "dependency-changed" "`dependentRequired` or `dependentSchemas` changed."
    TypeChanged "type-changed" "A value has another type."
    ValueAdded "enum-value-added" "A list of values has more of them, or is gone."
    ValueRemoved "enum-value-removed" "A list of values has fewer of them, or is new."
    BoundChanged "bound-changed" "A bound on a number, a length or a count changed, or `multipleOf` did."
    PatternChanged "pattern-changed" "`pattern` changed."
    FormatChanged "format-changed" "`format` changed."
    UniqueChanged "unique-items-changed" "`uniqueItems` changed."
    ContainsChanged "contains-changed" "`contains`, `minContains` or `maxContains` changed."
    ConditionChanged "condition-changed" "`if`, `then` or `else` changed."
    NotChanged "not-changed" "`not` changed."
    MemberAdded "member-added" "A union has a new member."
    MemberRemoved "member-removed" "A union has lost a member."
    MembersOverlap "members-overlap" "Other values than before match two members of a `oneOf`."
    UnionChanged "union-changed" "`oneOf` became `anyOf`, or the reverse."
    DiscriminatorChanged "discriminator-changed" "A discriminator or one of its tags changed."
    DefaultChanged "default-changed" "`default` changed."
    DeprecationChanged "deprecation-changed" "`deprecated` changed."
    OperationIdChanged "operation-id-changed" "`operationId` changed."
    ProseChanged "documentation-changed" "Prose, an example or an extension changed."
    FieldChanged "field-changed" "A field changed that no other rule covers."
    NotListed "places-not-listed" "Shared changes affect more places than are listed."
    CodeAdded "code-added" "Generated code has a method to implement, a field to fill or a variant to match."
    CodeRemoved "code-removed" "Generated code has lost an item or a member."
    CodeRenamed "code-renamed" "Generated code has another name for an operation."
    CodeChanged "code-changed" "Generated code has another type or signature."
}

impl Rule {
    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|rule| rule.name() == name)
    }
}
