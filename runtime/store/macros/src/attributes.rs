//! Reads `#[managed(…)]` on an entity and on its fields.

use heck::ToSnakeCase;
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use syn::ext::IdentExt;
use syn::meta::ParseNestedMeta;
use syn::{Attribute, Data, DeriveInput, Error, Field, Fields, Ident, LitStr, Meta, Result, Token, Type};

use crate::validations::{self, Validation, option_name};

pub(crate) struct Entity<'a> {
    pub(crate) name: &'a Ident,
    pub(crate) table: String,
    pub(crate) columns: Vec<Column<'a>>,
    pub(crate) key: usize,
    /// The positions of each index's columns, and whether it is unique.
    pub(crate) indexes: Vec<(Vec<usize>, bool)>,
    pub(crate) validations: Vec<Validation>,
}

pub(crate) struct Column<'a> {
    pub(crate) field: &'a Field,
    pub(crate) ident: &'a Ident,
    pub(crate) name: String,
    pub(crate) private: bool,
    pub(crate) read_only: bool,
    /// A `DefaultValue`.
    pub(crate) default: Option<TokenStream>,
    pub(crate) references: Option<Type>,
    /// The name of an `OnDelete`.
    pub(crate) on_delete: Option<Ident>,
    pub(crate) validations: Vec<Validation>,
    primary_key: bool,
    unique: bool,
    indexed: bool,
}

/// Gathers errors, so that one compilation reports them all.
#[derive(Default)]
struct Errors(Option<Error>);

impl Errors {
    fn add(&mut self, error: Error) {
        match &mut self.0 {
            Some(known) => known.combine(error),
            None => self.0 = Some(error),
        }
    }

    fn each_option(
        &mut self,
        attributes: &[Attribute],
        mut take: impl FnMut(&str, &ParseNestedMeta<'_>) -> Result<()>,
    ) {
        for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident("managed")) {
            if let Err(error) = attribute.parse_nested_meta(|meta| take(&option_name(&meta), &meta)) {
                self.add(error);
            }
        }
    }
}

impl<'a> Entity<'a> {
    pub(crate) fn parse(input: &'a DeriveInput) -> Result<Self> {
        let name = &input.ident;
        let fields = match &input.data {
            Data::Struct(data) if matches!(data.fields, Fields::Named(_)) => &data.fields,
            _ => {
                return Err(Error::new(
                    name.span(),
                    "an entity is a struct with a named field for each column",
                ));
            }
        };
        if let Some(parameter) = input.generics.params.first() {
            return Err(Error::new_spanned(parameter, "an entity has one table, so it cannot be generic"));
        }
        let mut errors = Errors::default();
        let columns: Vec<_> = fields.iter().filter_map(|field| Column::parse(field, &mut errors)).collect();
        let own_index = |(index, column): (usize, &Column<'_>)| {
            (!column.primary_key && (column.unique || column.indexed)).then(|| (vec![index], column.unique))
        };
        let mut entity = Self {
            name,
            table: name.unraw().to_string().to_snake_case(),
            key: columns.iter().position(|column| column.primary_key).unwrap_or_default(),
            indexes: columns.iter().enumerate().filter_map(own_index).collect(),
            validations: Vec::new(),
            columns,
        };
        errors.each_option(&input.attrs, |option, meta| entity.option(option, meta));
        entity.check(&mut errors);
        errors.0.map_or(Ok(entity), Err)
    }

    fn option(&mut self, option: &str, meta: &ParseNestedMeta<'_>) -> Result<()> {
        match option {
            "table" => self.table = meta.value()?.parse::<LitStr>()?.value(),
            "validate" => self.validations.extend(validations::parse(meta, true)?),
            "index" | "unique" => {
                let mut positions = Vec::new();
                meta.parse_nested_meta(|field| {
                    match self.columns.iter().position(|column| field.path.is_ident(column.ident)) {
                        Some(known) if positions.contains(&known) => {
                            return Err(field.error("it is listed twice"));
                        }
                        Some(position) => positions.push(position),
                        None => return Err(field.error(format!("`{}` has no such field", self.name))),
                    }
                    Ok(())
                })?;
                let index = (positions, option == "unique");
                if !self.indexes.contains(&index) {
                    self.indexes.push(index);
                }
            }
            _ => {
                return Err(
                    meta.error("unknown option; use `table`, `index(…)`, `unique(…)` or `validate(…)`")
                );
            }
        }
        Ok(())
    }

    fn check(&self, errors: &mut Errors) {
        let mut keys = self.columns.iter().filter(|column| column.primary_key);
        // A mistake in an attribute may have hidden the mark.
        if keys.next().is_none() && errors.0.is_none() {
            errors.add(Error::new(self.name.span(), "mark one field with `#[managed(primary_key)]`"));
        }
        for second in keys {
            errors.add(Error::new(second.ident.span(), "an entity has one primary key; use `unique` here"));
        }
        for (position, column) in self.columns.iter().enumerate() {
            if self
                .columns
                .iter()
                .take(position)
                .any(|earlier| earlier.name.eq_ignore_ascii_case(&column.name))
            {
                let message =
                    format!("two fields have the column `{}`; give one another `column`", column.name);
                errors.add(Error::new(column.ident.span(), message));
            }
        }
    }
}

impl<'a> Column<'a> {
    fn parse(field: &'a Field, errors: &mut Errors) -> Option<Self> {
        let ident = field.ident.as_ref()?;
        let mut column = Self {
            field,
            ident,
            name: ident.unraw().to_string(),
            private: false,
            read_only: false,
            default: None,
            references: None,
            on_delete: None,
            validations: Vec::new(),
            primary_key: false,
            unique: false,
            indexed: false,
        };
        errors.each_option(&field.attrs, |option, meta| column.option(option, meta));
        let mistakes = [
            (
                column.primary_key && column.private,
                "the primary key is in every URL, so it cannot be `private`",
            ),
            (
                column.primary_key && column.default.is_some(),
                "the primary key is generated; remove `default`",
            ),
            (
                column.on_delete.is_some() && column.references.is_none(),
                "`on_delete` needs `references = Entity`",
            ),
            (
                collects_properties(field),
                "each field of an entity is one column; make this a property of its own",
            ),
        ];
        for (_, message) in mistakes.into_iter().filter(|(is_made, _)| *is_made) {
            errors.add(Error::new(ident.span(), message));
        }
        Some(column)
    }

    fn option(&mut self, option: &str, meta: &ParseNestedMeta<'_>) -> Result<()> {
        match option {
            "primary_key" => self.primary_key = true,
            "unique" => self.unique = true,
            "indexed" => self.indexed = true,
            "private" => self.private = true,
            "read_only" => self.read_only = true,
            "column" => self.name = meta.value()?.parse::<LitStr>()?.value(),
            "default" => self.default = Some(default(meta)?),
            "references" => self.references = Some(meta.value()?.parse()?),
            "on_delete" => self.on_delete = Some(on_delete(meta)?),
            "validate" => self.validations.extend(validations::parse(meta, false)?),
            _ => {
                return Err(meta.error(
                    "unknown option; use `primary_key`, `unique`, `indexed`, `private`, `read_only`, `column`, \
                     `default`, `references`, `on_delete` or `validate(…)`",
                ));
            }
        }
        Ok(())
    }
}

fn default(meta: &ParseNestedMeta<'_>) -> Result<TokenStream> {
    if !meta.input.peek(Token![=]) {
        return Ok(quote!(__s::DefaultValue::Database));
    }
    let input = meta.value()?;
    if input.fork().parse::<Ident>().is_ok_and(|word| word == "now") {
        input.parse::<Ident>()?;
        return Ok(quote!(__s::DefaultValue::Now));
    }
    let json = validations::json(input)?.to_string();
    Ok(quote!(__s::DefaultValue::Json(#json)))
}

fn on_delete(meta: &ParseNestedMeta<'_>) -> Result<Ident> {
    let word: Ident = meta.value()?.parse()?;
    let variant = match word.to_string().as_str() {
        "restrict" => "Restrict",
        "cascade" => "Cascade",
        "set_null" => "SetNull",
        _ => return Err(Error::new(word.span(), "use `restrict`, `cascade` or `set_null`")),
    };
    Ok(Ident::new(variant, word.span()))
}

/// Whether it is `#[model(rest)]` or `#[model(matching = …)]`.
fn collects_properties(field: &Field) -> bool {
    field.attrs.iter().any(|attribute| match &attribute.meta {
        Meta::List(list) if list.path.is_ident("model") => (list.tokens.clone().into_iter())
            .any(|token| matches!(token, TokenTree::Ident(word) if word == "rest" || word == "matching")),
        _ => false,
    })
}
