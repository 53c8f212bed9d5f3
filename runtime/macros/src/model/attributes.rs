//! Reads `#[model(…)]` on a type and on its members.

use specus_common::Json;
use specus_common::casing::Casing;
use syn::meta::ParseNestedMeta;
use syn::{Attribute, Ident, LitStr, Path};

use crate::json;
use crate::keywords::{self, Keywords};

/// The options of a type.
#[derive(Default)]
pub(super) struct Container {
    pub(super) keywords: Keywords,
    pub(super) name: Option<String>,
    pub(super) casing: Casing,
    pub(super) notes: Option<Path>,
    /// The static that holds what its checks refer to.
    pub(super) definitions: Option<Path>,
    pub(super) discriminator: Option<String>,
    pub(super) inline: bool,
    pub(super) nullable: bool,
    pub(super) closed: bool,
    pub(super) any_of: bool,
    pub(super) closest: bool,
    pub(super) from_str: bool,
    pub(super) try_from: bool,
    pub(super) tuple: bool,
    pub(super) text: bool,
    pub(super) new: bool,
    pub(super) large: bool,
    pub(super) without_serde: bool,
    pub(super) without_conversions: bool,
}

/// The options of a field or variant.
#[derive(Default)]
pub(super) struct Member {
    pub(super) keywords: Keywords,
    pub(super) rename: Option<String>,
    pub(super) value: Option<Json>,
    pub(super) matching: Option<String>,
    pub(super) tags: Vec<String>,
    pub(super) preset: Option<Path>,
    pub(super) required: bool,
    pub(super) nullable: bool,
    pub(super) rest: bool,
    pub(super) fallback: bool,
}

fn each(
    attributes: &[Attribute],
    mut take: impl FnMut(&str, &ParseNestedMeta<'_>) -> syn::Result<()>,
) -> syn::Result<()> {
    for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident("model")) {
        attribute.parse_nested_meta(|meta| {
            take(&meta.path.get_ident().map(Ident::to_string).unwrap_or_default(), &meta)
        })?;
    }
    Ok(())
}

fn string(meta: &ParseNestedMeta<'_>) -> syn::Result<String> {
    Ok(meta.value()?.parse::<LitStr>()?.value())
}

impl Container {
    pub(super) fn parse(attributes: &[Attribute], ident: &Ident) -> syn::Result<Self> {
        let mut this = Self::default();
        this.keywords.describe(attributes);
        each(attributes, |name, meta| {
            match name {
                "name" => this.name = Some(string(meta)?),
                "rename_all" => this.casing = keywords::casing(meta)?,
                "notes" => this.notes = Some(crate::notes::path(meta, ident)?),
                "definitions" => this.definitions = Some(meta.value()?.parse()?),
                "discriminator" => this.discriminator = Some(string(meta)?),
                "inline" => this.inline = true,
                "nullable" => this.nullable = true,
                "closed" => this.closed = true,
                "any_of" => this.any_of = true,
                "closest" => this.closest = true,
                "from_str" => this.from_str = true,
                "try_from" => this.try_from = true,
                "tuple" => this.tuple = true,
                "text" => this.text = true,
                "new" => this.new = true,
                "large" => this.large = true,
                "without" => meta.parse_nested_meta(|meta| this.without(&meta))?,
                _ if this.keywords.parse(meta)? => {}
                _ => {
                    let own =
                        ["name", "rename_all", "inline", "closed", "discriminator", "any_of", "text", "new"];
                    return Err(keywords::unknown(meta, &own));
                }
            }
            Ok(())
        })?;
        Ok(this)
    }

    fn without(&mut self, meta: &ParseNestedMeta<'_>) -> syn::Result<()> {
        if meta.path.is_ident("serde") {
            self.without_serde = true;
        } else if meta.path.is_ident("conversions") {
            self.without_conversions = true;
        } else {
            return Err(meta.error("expected `serde` or `conversions`"));
        }
        Ok(())
    }
}

impl Member {
    pub(super) const FIELD: &[&str] = &["rename", "nullable", "required", "rest", "matching", "new"];
    pub(super) const VARIANT: &[&str] = &["rename", "value", "tag", "fallback"];

    /// Reads the schema keywords, and those of the options that are its `own`.
    pub(super) fn parse(attributes: &[Attribute], own: &[&str]) -> syn::Result<Self> {
        let mut this = Self::default();
        this.keywords.describe(attributes);
        each(attributes, |name, meta| {
            match if own.contains(&name) { name } else { "" } {
                "rename" => this.rename = Some(string(meta)?),
                "value" => this.value = Some(json::parse(meta.value()?)?),
                "matching" => this.matching = Some(keywords::pattern(&meta.value()?.parse()?)?),
                "tag" => this.tags.push(string(meta)?),
                "new" => this.preset = Some(meta.value()?.parse()?),
                "required" => this.required = true,
                "nullable" => this.nullable = true,
                "rest" => this.rest = true,
                "fallback" => this.fallback = true,
                _ if this.keywords.parse(meta)? => {}
                _ => return Err(keywords::unknown(meta, own)),
            }
            Ok(())
        })?;
        Ok(this)
    }
}
