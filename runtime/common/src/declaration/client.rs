//! What a generated client says of its API and of each call, beside the types of inputs and responses.

use super::Literal;
use super::text::{enums, structs};
use crate::Json;

structs! {
    /// What holds for all the operations of an API.
    pub struct Service {
        /// Where it is served.
        pub servers: Vec<Server>,
        /// The security schemes that its operations ask for.
        pub schemes: Vec<SecurityScheme>,
    }

    /// A Server Object.
    pub struct Server {
        /// It may be relative, and may have variables in braces.
        pub url: String,
        /// One for each name in braces.
        pub variables: Vec<ServerVariable>,
    }

    /// A Server Variable Object.
    pub struct ServerVariable {
        /// What stands between the braces.
        pub name: String,
        /// Without one, it must be given a value.
        pub default: Option<String>,
        /// The values that it may have. If there are none, it may have any.
        pub allowed: Vec<String>,
    }

    /// A Security Scheme Object.
    pub struct SecurityScheme {
        /// Its name in the document.
        pub name: String,
        /// Where its credentials are.
        pub kind: SchemeKind,
        /// The name of the header, query parameter or cookie, or the first word of `Authorization`.
        pub key: String,
        /// The `tokenUrl` of its client-credentials flow.
        pub token_url: Option<String>,
    }

    /// One operation, less its method and path.
    pub struct Call {
        /// Its `operationId`.
        pub id: Option<String>,
        /// Its list of Security Requirement Objects, unless it has no requirement.
        pub security: Option<Json>,
        /// The segments that each path variable takes whose schema needs slashes, by its name.
        pub spans: Json,
        /// Where it is served, if that is not where the rest of the API is.
        pub server: Option<Server>,
        /// How its pages follow each other.
        pub paging: Paging,
    }

    /// How to get from one page to the next. If it says nothing, that is by the `Link` header.
    ///
    /// A place in the response is a JSON pointer into its body, in which `-1` is the last item of a list. A
    /// place in the request is the name of a query parameter or a header, or a pointer into its body.
    pub struct Paging {
        /// In the response: the list of items.
        pub items: String,
        /// In the response: the next cursor or, where there is no `cursor`, the next page's URL.
        pub next: Option<String>,
        /// In the response: whether there is a further page.
        pub more: Option<String>,
        /// In the response: how many pages there are.
        pub pages: Option<String>,
        /// In the request: the cursor.
        pub cursor: Option<String>,
        /// In the request: the number of the page.
        pub page: Option<String>,
        /// In the request: how many items to pass over.
        pub offset: Option<String>,
        /// In the request: how many items a page has, so that a shorter one is the last.
        pub limit: Option<String>,
    }
}

enums! {
    /// Where the credentials of a security scheme are.
    pub enum SchemeKind {
        /// In `Authorization`, behind a word such as `Bearer`.
        #[default]
        Http = "http",
        /// In `Authorization`, as a user name and a password.
        Basic = "basic",
        /// In a header.
        Header = "header",
        /// In the query.
        Query = "query",
        /// In a cookie.
        Cookie = "cookie",
        /// In the TLS handshake.
        MutualTls = "mutualTLS",
    }
}
