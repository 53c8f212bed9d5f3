//! HTTP's tokens.

/// Whether text can be a method, the name of a header or scheme, or half of a media type.
pub fn is_token(text: &str) -> bool {
    !text.is_empty()
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"!#$%&'*+-.^_`|~".contains(&byte))
}
