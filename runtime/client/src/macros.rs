//! The methods that every generated `Client` has.

/// Gives a generated `Client` its constructors and its settings. It takes the type, which holds a
/// `Session`, and the static `Service`.
#[doc(hidden)]
#[macro_export]
macro_rules! __client {
    ($client:ident, $service:path) => {
        #[allow(dead_code)]
        impl $client {
            /// A client for the API at this URL, such as `https://shop.example/v1`.
            ///
            /// # Errors
            ///
            /// If that is no HTTP URL, or has credentials, a query or a fragment.
            pub fn new(base_url: &str) -> $crate::client::Result<Self> {
                $crate::generated::Session::new(&$service, base_url).map(Self)
            }

            /// A client that calls a `Router` or another tower service, in the same process.
            pub fn over(service: impl $crate::client::HttpService) -> Self {
                Self($crate::generated::Session::over(&$service, $crate::client::Transport::new(service)))
            }

            /// Replaces the base URL.
            ///
            /// # Errors
            ///
            /// As [`new`](Self::new).
            pub fn with_base_url(self, base_url: &str) -> $crate::client::Result<Self> {
                self.0.with_base_url(base_url).map(Self)
            }

            /// Sends each operation that has a server of its own there, with these values for its variables.
            ///
            /// Without this, that is done only if the base URL is one of the document's servers.
            #[must_use]
            pub fn with_operation_servers(self, variables: &[(&str, &str)]) -> Self {
                Self(self.0.with_operation_servers(variables))
            }

            /// Replaces what carries the requests, for example by a `reqwest::Client` of your own.
            #[must_use]
            pub fn with_transport(
                self,
                transport: impl ::core::convert::Into<$crate::client::Transport>,
            ) -> Self {
                Self(self.0.with_transport(transport.into()))
            }

            /// Puts a tower layer around the transport. It sees each attempt, with its credentials.
            #[must_use]
            pub fn with_layer<L>(self, layer: L) -> Self
            where
                L: $crate::__private::Layer<$crate::client::Transport, Service: $crate::client::HttpService>,
                L: ::core::marker::Send + ::core::marker::Sync + 'static,
            {
                Self(self.0.with_layer(layer))
            }

            /// Sends a header with every call that has none of that name. If it is not valid, calls fail.
            #[must_use]
            pub fn with_header<N, V>(self, name: N, value: V) -> Self
            where
                N: ::core::convert::TryInto<
                        $crate::http::HeaderName,
                        Error: ::core::convert::Into<$crate::http::Error>,
                    >,
                V: ::core::convert::TryInto<
                        $crate::http::HeaderValue,
                        Error: ::core::convert::Into<$crate::http::Error>,
                    >,
            {
                Self(self.0.with_header(name, value))
            }

            /// Sets how long a call may take, with all its attempts: by default 60 s.
            ///
            /// It does not cut off a streamed upload that is making progress, or a streamed response.
            #[must_use]
            pub fn with_timeout(
                self,
                timeout: impl ::core::convert::Into<::core::option::Option<::core::time::Duration>>,
            ) -> Self {
                Self(self.0.with_timeout(timeout.into()))
            }

            /// Sets how calls are repeated: by default twice, where that is safe.
            #[must_use]
            pub fn with_retries(self, retries: $crate::client::Retries) -> Self {
                Self(self.0.with_retries(retries))
            }

            /// Changes the limits on responses.
            #[must_use]
            pub fn with_limits(self, change: impl ::core::ops::FnOnce(&mut $crate::client::Limits)) -> Self {
                Self(self.0.with_limits(change))
            }

            /// Reads and writes models of a media type that is not built in.
            #[must_use]
            pub fn with_codec(self, media_type: &str, codec: impl $crate::Codec) -> Self {
                Self(self.0.with_codec(media_type, codec))
            }

            /// Sets whether input that breaks the document is refused before it is sent. By default it is.
            #[must_use]
            pub fn with_input_checks(self, on: bool) -> Self {
                Self(self.0.with_input_checks(on))
            }

            /// Sets whether a response is held to its whole schema, as a contract test wants. By default it
            /// only has to fit its Rust type.
            #[must_use]
            pub fn with_strict_responses(self, on: bool) -> Self {
                Self(self.0.with_strict_responses(on))
            }
        }
    };
}
