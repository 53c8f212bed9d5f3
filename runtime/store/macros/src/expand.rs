//! The code for an entity: a declaration, two short functions, and a constant for each field.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::{GenericArgument, PathArguments, Type};

use crate::attributes::{Column, Entity};
use crate::validations::{Test, Validation};

pub(crate) fn entity(entity: &Entity<'_>) -> TokenStream {
    let Entity { name, table, key, columns, .. } = entity;
    let title = name.unraw().to_string();
    let fields: Vec<_> = columns.iter().map(|column| column.ident).collect();
    let constants = columns.iter().enumerate().map(constant);
    let declarations = columns.iter().map(column);
    let indexes = (entity.indexes.iter())
        .map(|(columns, unique)| quote!(__s::Index { columns: &[#(#columns),*], unique: #unique }));
    let checks = entity.validations.iter().filter_map(|Validation { occasion, test }| {
        let Test::With(function) = test else { return None };
        let call = quote_spanned!(function.span()=> #function(__query).map_err(__s::Reason::from));
        Some(quote! {
            (#occasion, |__query| __query.downcast_ref::<__s::Query<Self>>().map_or(__s::Ok(()), |__query| #call))
        })
    });
    quote! {
        const _: () = {
            use ::specus_store::__private as __s;

            #[allow(dead_code)]
            impl #name {
                #(#constants)*
            }

            #[automatically_derived]
            #[allow(deprecated)]
            impl __s::Managed for #name {
                fn table() -> &'static __s::Table {
                    static __TABLE: __s::OnceLock<__s::Table> = __s::OnceLock::new();
                    __TABLE.get_or_init(|| __s::Table::__new(__s::TableDeclaration {
                        name: #table,
                        entity: #title,
                        describe: __s::Describe::of::<Self>(),
                        columns: __s::vec![#(#declarations),*],
                        key: #key,
                        indexes: &[#(#indexes),*],
                        checks: __s::vec![#(#checks),*],
                    }))
                }

                fn __read(__row: &mut __s::Row) -> __s::Result<Self> {
                    __s::Ok(Self { #(#fields: __row.take()?),* })
                }

                fn __fields(&self) -> __s::Vec<&dyn __s::Encode> {
                    __s::vec![#(&self.#fields),*]
                }
            }
        };
    }
}

fn constant((index, column): (usize, &Column<'_>)) -> TokenStream {
    let (visibility, ty, field) = (&column.field.vis, &column.field.ty, column.ident.unraw().to_string());
    let name = format_ident!("{}", field.to_uppercase(), span = column.ident.span());
    let doc = format!("The field `{field}`, for queries.");
    quote! {
        #[doc = #doc]
        #visibility const #name: __s::Field<Self, #ty> = __s::Field::__new(#index);
    }
}

fn column(column: &Column<'_>) -> TokenStream {
    let Column { name, private, read_only, .. } = column;
    let (field, declared) = (column.ident.unraw().to_string(), &column.field.ty);
    let held = held(declared);
    let default = optional(column.default.clone());
    let references = optional(column.references.as_ref().map(|target| {
        let action = column.on_delete.clone().unwrap_or_else(|| format_ident!("Restrict"));
        quote!(__s::Reference { table: <#target as __s::Managed>::table, on_delete: __s::OnDelete::#action })
    }));
    let rules = column.validations.iter().map(|Validation { occasion, test }| {
        let rule = rule(test, held);
        quote!((#occasion, #rule))
    });
    quote! {
        __s::ColumnDeclaration {
            name: #name,
            field: #field,
            declared: __s::FieldType::of::<#declared>(),
            held: __s::FieldType::of::<#held>(),
            private: #private,
            read_only: #read_only,
            default: #default,
            references: #references,
            rules: __s::vec![#(#rules),*],
        }
    }
}

fn optional(value: Option<TokenStream>) -> TokenStream {
    value.map_or_else(|| quote!(__s::None), |value| quote!(__s::Some(#value)))
}

fn rule(test: &Test, held: &Type) -> TokenStream {
    match test {
        Test::Present => quote!(__s::Rule::Present),
        Test::Absent => quote!(__s::Rule::Absent),
        Test::Keyword(keyword, value) => {
            let json = value.to_string();
            quote!(__s::Rule::Keyword(#keyword, #json))
        }
        Test::With(function) => {
            let call = quote_spanned!(function.span()=> #function(&__value).map_err(__s::Reason::from));
            quote!(__s::Rule::Custom(|__stored| {
                let __value: #held = __stored.read()?;
                #call
            }))
        }
    }
}

/// The type less any `Option` or `Maybe`.
fn held(ty: &Type) -> &Type {
    let last = match ty {
        Type::Group(group) => return held(&group.elem),
        Type::Path(path) => path.path.segments.last(),
        _ => None,
    };
    match last.filter(|last| last.ident == "Option" || last.ident == "Maybe").map(|last| &last.arguments) {
        Some(PathArguments::AngleBracketed(list)) => match list.args.first() {
            Some(GenericArgument::Type(inner)) => inner,
            _ => ty,
        },
        _ => ty,
    }
}
