//! Structs: records, tuples, newtypes, and unions whose members can overlap.

use std::collections::HashSet;

use proc_macro2::{TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use specus_common::declaration::{self, ModelKind, Role};
use syn::spanned::Spanned;
use syn::{Fields, GenericArgument, Ident, Path, PathArguments, Type};

use super::attributes::Member;
use super::newtypes::conversions;
use super::{DECLARATION, Parts, Subject, all};
use crate::source::source;

/// How a field says that it is absent.
#[derive(Clone, Copy, PartialEq)]
enum Absence {
    Never,
    Option,
    Maybe,
    /// A map or list of the remaining members, which is then empty.
    Empty,
}

struct Field<'a> {
    /// Its name or index.
    access: String,
    slot: String,
    ty: &'a Type,
    /// The type of its value, where it is not absent.
    held: &'a Type,
    absence: Absence,
    wire_name: Option<String>,
    /// What `new` gives it, in place of taking it.
    preset: Option<Path>,
    declaration: declaration::Member,
}

pub(super) fn parts(subject: &Subject<'_>, fields: &Fields) -> syn::Result<Parts> {
    let kind = match fields {
        _ if subject.options.any_of => ModelKind::Overlap,
        Fields::Unnamed(_) if fields.len() == 1 && !subject.options.tuple => ModelKind::Newtype,
        Fields::Unnamed(_) => ModelKind::Tuple,
        _ => ModelKind::Record,
    };
    let for_members = ["items", "values"].into_iter().find(|keyword| subject.options.keywords.has(keyword));
    if let (Some(keyword), ModelKind::Record | ModelKind::Tuple) = (for_members, kind) {
        let fix = format!("move `{keyword}` to the field that is marked `rest`");
        return Err(syn::Error::new(subject.input.ident.span(), fix));
    }
    let mut names: HashSet<String> = HashSet::new();
    let private: Vec<_> = fields.iter().filter(|field| is_private(field)).collect();
    let fields =
        all(fields.iter().filter(|field| !is_private(field)).enumerate().map(|(index, written)| {
            let field = Field::new(subject, kind, index, written)?;
            match &field.wire_name {
                Some(name) if !names.insert(name.clone()) => Err(syn::Error::new(
                    written.ident.span(),
                    format!("two fields are named `{name}`; rename one"),
                )),
                _ => Ok(field),
            }
        }))?;

    let mut parts = Parts { kind, ..Parts::default() };
    let [mut slots, mut lent, mut patterns, mut needed, mut built, mut values] = [const { String::new() }; 6];
    let describe = source("as ::specus::Model>::describe,");
    for Field { access, slot, held, absence, .. } in &fields {
        parts.types.extend(quote!(<#held #describe));
        let (empty, filled) = match absence {
            Absence::Never | Absence::Option => ("None", ""),
            Absence::Maybe => ("Maybe::Absent", ""),
            Absence::Empty => ("Rest::new()", ".0"),
        };
        slots += &format!("let mut {slot} = @{empty};");
        lent += &format!("&mut {slot},");
        values += &format!("&self.{access},");
        built += &format!("{access}: {slot}{filled},");
        if *absence == Absence::Never {
            patterns += &format!("@Some({slot}),");
            needed += &format!("{slot},");
        }
    }
    // The decoder and the encoder each have a function that is named after the kind.
    let function = kind.as_str();
    let unread: TokenStream = private.iter().map(|field| unread(field)).collect();
    let read = source(&format!(
        "{slots} match (__decoder.{function}({DECLARATION}, __rules, &mut [{lent}]), {needed})"
    ));
    let valid = source(&format!("(@Ok(()), {patterns}) => @Ok"));
    let (built, invalid) = (source(&built), source(", _ => @Err(@Invalid)"));
    parts.decode = quote!(#read { #valid(Self { #built #unread }) #invalid });
    parts.encode = source(&format!("__encoder.{function}({DECLARATION}, &[{values}])"));
    match fields.as_slice() {
        [field] if kind == ModelKind::Newtype && !subject.options.without_conversions => {
            parts.beside = conversions(subject, field.ty, last_segment(field.ty).map(|(name, _)| name));
        }
        _ if subject.options.new => parts.beside = constructor(subject, &fields, unread),
        _ => {}
    }
    parts.members = fields.into_iter().map(|field| field.declaration).collect();
    Ok(parts)
}

impl<'a> Field<'a> {
    fn new(subject: &Subject<'_>, kind: ModelKind, index: usize, field: &'a syn::Field) -> syn::Result<Self> {
        let options = Member::parse(&field.attrs, Member::FIELD)?;
        let ty = &field.ty;
        let (absence, held) = match last_segment(ty) {
            _ if options.rest || options.matching.is_some() => (Absence::Empty, ty),
            _ if kind == ModelKind::Newtype => (Absence::Never, ty),
            Some((name, Some(inner))) if name == "Option" && !options.nullable => (Absence::Option, inner),
            Some((name, Some(_))) if name == "Option" => (Absence::Never, ty),
            Some((name, Some(_))) if name == "Maybe" => (Absence::Maybe, ty),
            _ if options.nullable => {
                return Err(syn::Error::new(ty.span(), "a `nullable` field is an `Option<T>`"));
            }
            _ => (Absence::Never, ty),
        };
        let one_way = options.keywords.has("read_only") || options.keywords.has("write_only");
        if absence == Absence::Never && kind != ModelKind::Newtype && (one_way || kind == ModelKind::Overlap)
        {
            let cause = if one_way { "it is absent in one direction" } else { "its member may not match" };
            return Err(syn::Error::new(ty.span(), format!("make this an `Option`, since {cause}")));
        }

        let named = field.ident.as_ref().filter(|_| absence != Absence::Empty);
        let wire_name = named
            .map(|name| options.rename.unwrap_or_else(|| subject.options.casing.apply(&name.to_string())));
        let role = match () {
            () if options.matching.is_some() => Role::Matching,
            () if options.rest => Role::Rest,
            () if absence == Absence::Never || options.required => Role::Required,
            () => Role::Optional,
        };
        let declaration = declaration::Member {
            name: wire_name.clone().or(options.matching),
            role,
            optional: absence != Absence::Never,
            keywords: options.keywords.into_json(),
            ..Default::default()
        };
        Ok(Self {
            access: field.ident.as_ref().map_or_else(|| index.to_string(), Ident::to_string),
            slot: format!("__{index}"),
            ty,
            held,
            absence,
            wire_name,
            preset: options.preset,
            declaration,
        })
    }
}

/// Whether it is an entity's `#[managed(private)]` field. That is no part of the model, so that it stays
/// off the wire whoever sends the object.
fn is_private(field: &syn::Field) -> bool {
    let lists = field.attrs.iter().filter_map(|attribute| attribute.meta.require_list().ok());
    let mut tokens = lists.filter(|list| list.path.is_ident("managed")).flat_map(|list| list.tokens.clone());
    field.ident.is_some() && tokens.any(|token| matches!(token, TokenTree::Ident(word) if word == "private"))
}

/// What a private field is in a value that was decoded.
fn unread(field: &syn::Field) -> TokenStream {
    let name = &field.ident;
    quote_spanned!(field.ty.span()=> #name: ::core::default::Default::default(),)
}

/// The last name in a type's path, and its type argument.
fn last_segment(ty: &Type) -> Option<(&Ident, Option<&Type>)> {
    let segment = match ty {
        Type::Group(group) => return last_segment(&group.elem),
        Type::Path(path) => path.path.segments.last()?,
        _ => return None,
    };
    let argument = match &segment.arguments {
        PathArguments::AngleBracketed(list) => list.args.first(),
        _ => None,
    };
    Some((&segment.ident, if let Some(GenericArgument::Type(inner)) = argument { Some(inner) } else { None }))
}

/// `new`, which takes what is required and leaves the rest absent.
fn constructor(subject: &Subject<'_>, fields: &[Field<'_>], mut built: TokenStream) -> TokenStream {
    let Subject { parameters, name, bounds, input, .. } = subject;
    let (mut arguments, mut values) = (TokenStream::new(), String::new());
    for Field { access, slot, ty, absence, wire_name, preset, .. } in fields {
        if let Some(preset) = preset {
            built.extend([source(access), quote!(: #preset,)]);
            continue;
        }
        values += &match absence {
            Absence::Never => {
                let argument = if wire_name.is_some() { access } else { slot };
                arguments.extend([source(argument), quote!(: #ty,)]);
                if wire_name.is_some() { format!("{access},") } else { format!("{access}: {slot},") }
            }
            Absence::Option => format!("{access}: @None,"),
            Absence::Maybe => format!("{access}: @Maybe::Absent,"),
            Absence::Empty => format!("{access}: ::core::default::Default::default(),"),
        };
    }
    built.extend(source(&values));
    let visibility = &input.vis;
    quote! {
        #[allow(clippy::too_many_arguments, clippy::new_without_default, clippy::disallowed_names, clippy::self_named_constructors)]
        impl #parameters #name #bounds {
            /// Takes the required fields that can vary, and leaves the optional ones absent.
            #visibility fn new(#arguments) -> Self { Self { #built } }
        }
    }
}
