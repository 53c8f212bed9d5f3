//! Names the models: components first, so that no inline schema can change what they are called.

use foldhash::HashMap;

use crate::api::Model;
use crate::lower::names::{Case, PRELUDE, Scope, join};
use crate::lower::schema::Source;

/// A longer title is a sentence.
const LONGEST_TITLE: usize = 48;
/// A deeply nested model keeps the end of its name.
const LONGEST_NAME: usize = 120;

pub(in crate::lower) fn name(models: &mut [Model], sources: &[Source<'_>]) {
    let mut scope = Scope::new(Case::Pascal, PRELUDE);
    let stated =
        |source: &Source<'_>| source.node.and_then(|node| node.text("x-rust-name")).map(str::to_owned);
    let components = models.iter().take_while(|model| model.component.is_some()).count();
    let words: Vec<String> = sources
        .iter()
        .take(components)
        .map(|it| stated(it).unwrap_or_else(|| it.hint.words.clone()))
        .collect();
    models.iter_mut().zip(scope.claim_all(&words, "model")).for_each(|(model, name)| model.name = name);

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
        let tail = name
            .char_indices()
            .find(|(at, first)| name.len() - at <= LONGEST_NAME && first.is_ascii_uppercase());
        models[id].name = scope.claim(tail.map_or(&name, |(at, _)| &name[at..]), &[source.hint.suffix]);
    }
}
