//! Names the models: components first, so that no inline schema can change what they are called.

use foldhash::HashMap;

use crate::api::{Controller, Model, Module};
use crate::lower::names::{Case, PRELUDE, Scope, join};
use crate::lower::schema::{Home, Source};

/// A longer title is a sentence.
const LONGEST_TITLE: usize = 48;
/// A deeply nested model keeps the end of its name.
const LONGEST_NAME: usize = 120;
/// In a module of its own, it drops steps to stay within this.
const READABLE_NAME: usize = 50;
/// No name has room for more steps.
const MOST_STEPS: usize = 32;

/// What a module of models must not hide: the modules, crates and tools that the code beside it names.
const IN_SCOPE: &[&str] = &["models", "notes", "specus", "specus_store", "std", "core", "clippy", "rustfmt"];

fn stated(source: &Source<'_>) -> Option<String> {
    source.node.and_then(|node| node.text("x-rust-name")).map(str::to_owned)
}

pub(in crate::lower) fn name(models: &mut [Model], sources: &[Source<'_>], controllers: &[Controller]) {
    let mut scope = Scope::new(Case::Pascal, PRELUDE);
    let components = models.iter().take_while(|model| model.component.is_some()).count();
    let words: Vec<String> = sources
        .iter()
        .take(components)
        .map(|it| stated(it).unwrap_or_else(|| it.hint.words.clone()))
        .collect();
    models.iter_mut().zip(scope.claim_all(&words, "model")).for_each(|(model, name)| model.name = name);
    if sources.iter().skip(components).any(|source| source.home.is_some()) {
        name_in_modules(models, sources, components, controllers);
    } else {
        name_beside_components(models, sources, components, scope);
    }
}

/// Names each inline model after its place within its component or operation.
fn name_in_modules(
    models: &mut [Model],
    sources: &[Source<'_>],
    components: usize,
    controllers: &[Controller],
) {
    // Each has its module's name whether it needs one or not, so that none changes when another comes to.
    let modules = |controller: Option<&Controller>, owners: Vec<&str>| -> Vec<Module> {
        let words: Vec<&str> = owners.iter().map(|owner| owner.trim_start_matches("r#")).collect();
        let names = Scope::new(Case::Snake, IN_SCOPE).claim_all(&words, "types").into_iter().zip(owners);
        let controller = controller.map(|it| it.module.clone());
        names
            .map(|(name, owner)| Module { controller: controller.clone(), name, owner: owner.to_owned() })
            .collect()
    };
    let of_components = modules(None, models.iter().take(components).map(|it| it.name.as_str()).collect());
    let of_operations: Vec<Vec<Module>> = controllers
        .iter()
        .map(|it| modules(Some(it), it.operations.iter().map(|it| it.name.as_str()).collect()))
        .collect();

    let mut scopes: HashMap<Option<Home>, Scope> = HashMap::default();
    // The words of each step from the owner to a model.
    let mut paths: Vec<Vec<String>> = vec![Vec::new(); components];
    for (id, source @ Source { hint, home, .. }) in sources.iter().enumerate().skip(components) {
        let mut path =
            hint.parent.filter(|_| stated(source).is_none()).map_or_else(Vec::new, |it| paths[it].clone());
        let words = stated(source).unwrap_or_else(|| hint.words.clone());
        path.push(if words.is_empty() { hint.suffix.to_owned() } else { words });
        path.drain(..path.len().saturating_sub(MOST_STEPS));
        let scope = scopes.entry(*home).or_insert_with(|| Scope::new(Case::Pascal, PRELUDE));
        let name = name_of_path(&path, scope);
        models[id].name = scope.claim(&name, &[hint.suffix]);
        paths.push(path);
        models[id].module = home.and_then(|home| match home {
            Home::Component(component) => of_components.get(component).cloned(),
            Home::Operation(controller, operation) => of_operations.get(controller)?.get(operation).cloned(),
        });
    }
}

/// All the steps as one name. Where that is long, it is as many of the last as fit; and where another has that
/// name, the first step and fewer.
fn name_of_path(path: &[String], scope: &Scope) -> String {
    let joined = |first: &[String], last: &[String]| {
        let name = first.iter().chain(last).fold(String::new(), |name, words| join(&name, words));
        ending(&name).to_owned()
    };
    let whole = joined(&[], path);
    let fitting = |first: &[String]| {
        let endings = (first.len() + 1..path.len()).map(|start| joined(first, &path[start..]));
        endings.into_iter().find(|name| name.len() <= READABLE_NAME).filter(|name| scope.is_free(name))
    };
    match whole.len() {
        ..=READABLE_NAME => whole,
        _ => fitting(&[]).or_else(|| fitting(&path[..1])).unwrap_or(whole),
    }
}

/// Names each inline model after its title, or else after the first place that has it.
fn name_beside_components(models: &mut [Model], sources: &[Source<'_>], components: usize, mut scope: Scope) {
    let title = |source: &Source<'_>| {
        let title = source
            .node?
            .text("title")
            .filter(|title| title.len() <= LONGEST_TITLE && !title.trim().is_empty());
        // Some tools give each property its own name for a title, which says less than its place does.
        title
            .map(|title| Case::Pascal.of(title))
            .filter(|title| *title != Case::Pascal.of(&source.hint.words) || source.hint.parent.is_none())
    };
    let mut titles: HashMap<String, usize> = HashMap::default();
    sources
        .iter()
        .skip(components)
        .filter_map(title)
        .for_each(|title| *titles.entry(title).or_default() += 1);

    for (id, source) in sources.iter().enumerate().skip(components) {
        let title = title(source).filter(|title| titles.get(title) == Some(&1) && scope.is_free(title));
        let name = stated(source).map(|words| Case::Pascal.of(&words)).or(title).unwrap_or_else(|| {
            match source.hint.parent {
                Some(parent) => join(&models[parent].name, &source.hint.words),
                None => Case::Pascal.of(&source.hint.words),
            }
        });
        models[id].name = scope.claim(ending(&name), &[source.hint.suffix]);
    }
}

fn ending(name: &str) -> &str {
    let start =
        name.char_indices().find(|(at, first)| name.len() - at <= LONGEST_NAME && first.is_ascii_uppercase());
    start.map_or(name, |(at, _)| &name[at..])
}
