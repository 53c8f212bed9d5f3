//! The arguments of a hand-written operation.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use specus_common::casing::Casing;
use syn::spanned::Spanned;
use syn::{Attribute, FnArg, Ident, ImplItemFn, Pat, PatType, Signature, Type};

use crate::operations::binding::{self, Binding, Options, Place};
use crate::operations::errors::Errors;
use crate::operations::syntax::{self, local};

#[derive(Default)]
pub(super) struct Arguments<'a> {
    /// The arguments with a binding attribute, by the variable that holds each.
    own: Vec<(Ident, Binding<'a>)>,
    /// The arguments that are `Bindings` structs.
    groups: Vec<(Ident, &'a Type)>,
    /// What the function is called with.
    pub(super) values: Vec<Ident>,
}

fn binds(attribute: &Attribute) -> bool {
    Place::named(attribute.path()).is_some()
}

/// Takes off what Rust does not allow on an argument.
pub(super) fn strip(signature: &mut Signature) {
    for argument in &mut signature.inputs {
        if let FnArg::Typed(typed) = argument {
            typed.attrs.retain(|attribute| !binds(attribute) && !attribute.path().is_ident("doc"));
        }
    }
}

/// A function that binds values was meant to be an operation.
pub(super) fn refuse_bindings(function: &mut ImplItemFn, errors: &mut Errors) {
    if syntax::typed_arguments(&function.sig).any(|argument| argument.attrs.iter().any(binds)) {
        errors.add(&function.sig.ident, "only an operation binds values; give it a method, such as `#[get]`");
        strip(&mut function.sig);
    }
}

impl<'a> Arguments<'a> {
    pub(super) fn read(signature: &'a Signature, errors: &mut Errors) -> Self {
        let mut arguments = Self::default();
        for (index, argument) in syntax::typed_arguments(signature).enumerate() {
            let mut variable = local(index);
            if argument.attrs.iter().any(binds) {
                arguments.own.extend(bound(argument, errors).map(|binding| (variable.clone(), binding)));
            } else if let Type::Reference(reference) = &*argument.ty {
                variable = local("request");
                if syntax::outer(&reference.elem).is_none_or(|(name, _)| name != "Request") {
                    errors.add(reference, "only the `Request` is passed by reference; bind an owned value");
                } else if arguments.values.contains(&variable) {
                    errors.add(argument, "the operation has the request already; remove this argument");
                }
            } else {
                arguments.groups.push((variable.clone(), &argument.ty));
            }
            arguments.values.push(variable);
        }
        binding::refuse_repeats(arguments.own.iter().map(|(_, binding)| binding), errors);
        binding::in_slot_order(&mut arguments.own);
        arguments
    }

    pub(super) fn check_path(&self, variables: &[String], errors: &mut Errors) {
        for (_, Binding { place, name, span, .. }) in &self.own {
            if *place == Place::PATH && !variables.contains(name) {
                let message = format!(
                    "this operation has no path variable `{name}`; list it after the method, as in `#[get({name})]`"
                );
                errors.keep::<()>(Err(syn::Error::new(*span, message)));
            }
        }
    }

    /// The statements that bind every argument, or else return. All are tried, so that one refusal
    /// names every fault.
    pub(super) fn binding(&self) -> TokenStream {
        let (request, binder) = (local("request"), local("binder"));
        let slots: Vec<_> = self.own.iter().map(|(slot, _)| slot).collect();
        let patterns = self.own.iter().map(|(slot, binding)| binding.pattern(slot));
        let groups: Vec<_> = self.groups.iter().map(|(variable, _)| variable).collect();
        let binds =
            self.groups.iter().map(|(_, ty)| quote_spanned!(ty.span()=> <#ty as ::specus::Bindings>::__bind));
        quote! {
            #(let mut #slots = ::core::option::Option::None;)*
            #binder.fill_arguments(#request, &mut [#(&mut #slots),*]);
            #(let #groups = #binds(#request, #binder);)*
            let (true, #(#patterns,)* #(::core::option::Option::Some(#groups),)*) =
                (#binder.is_sound(), #(#slots,)* #(#groups,)*)
            else {
                return ::core::option::Option::None;
            };
        }
    }

    pub(super) fn group_declarations(&self) -> Vec<TokenStream> {
        self.groups
            .iter()
            .map(|(_, ty)| quote_spanned!(ty.span()=> ::specus::__private::Group::of::<#ty>()))
            .collect()
    }

    pub(super) fn into_inputs(self) -> TokenStream {
        binding::inputs("new", false, self.own.into_iter().map(|(_, binding)| binding))
    }
}

fn bound<'a>(argument: &'a PatType, errors: &mut Errors) -> Option<Binding<'a>> {
    let mut attributes = argument.attrs.iter().filter(|attribute| binds(attribute));
    let attribute = attributes.next()?;
    attributes.for_each(|second| errors.add(second, "a value is bound in one place; keep one"));
    let (place, mut options) = (Place::named(attribute.path())?, Options::default());
    let names = errors.keep(syntax::arguments(attribute, |meta| options.read(place, &meta)))?;
    match (place, names.as_slice()) {
        (_, []) => {}
        (Place::Body, [first, ..]) => {
            errors.add(first, "a body has no name; for its type, write `content = \"…\"`")
        }
        (_, [name]) => options.rename = Some(name.clone()),
        (_, [_, second, ..]) => errors.add(second, "a value has one name; keep one"),
    }
    // A leading underscore only tells the compiler that the value goes unused.
    let name = match &*argument.pat {
        Pat::Ident(pattern) => match pattern.ident.to_string().strip_prefix('_') {
            Some(bare) if bare.starts_with(char::is_alphabetic) => Ident::new(bare, pattern.ident.span()),
            _ => pattern.ident.clone(),
        },
        pattern if place == Place::Body || options.rename.is_some() => Ident::new("value", pattern.span()),
        pattern => {
            errors.add(
                pattern,
                "name the argument, or give the name in the attribute, as in `#[query(\"limit\")]`",
            );
            return None;
        }
    };
    if let Type::Reference(reference) = &*argument.ty {
        errors.add(reference, "a bound value is owned; use a type such as `String` or `Vec<T>`");
    }
    Some(Binding::new(place, options, (&name, &argument.ty, &argument.attrs), Casing::default(), errors))
}
