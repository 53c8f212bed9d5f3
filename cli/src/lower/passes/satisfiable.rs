//! Warns of each model that no value can satisfy, since every request that needs one would be refused.

use foldhash::HashMap;
use specus_common::describe::Scalar;
use specus_common::{Json, Kinds, Object};

use crate::api::{Field, Model, Shape, Ty, TypeId, TypeUse};
use crate::lower::schema::Schemas;

/// What it takes for a type to have a value.
#[derive(Clone, Copy, PartialEq)]
enum Need {
    Nothing,
    Model(TypeId),
    Impossible,
}

fn has_empty_range(keywords: &Object) -> bool {
    let number = |keyword: &str| keywords.get(keyword).and_then(Json::as_number);
    let crosses = |least, most| number(least).zip(number(most)).is_some_and(|(least, most)| least > most);
    let meets = |least, most| number(least).zip(number(most)).is_some_and(|(least, most)| least >= most);
    crosses("minimum", "maximum")
        || crosses("minLength", "maxLength")
        || crosses("minItems", "maxItems")
        || crosses("minProperties", "maxProperties")
        || meets("exclusiveMinimum", "maximum")
        || meets("minimum", "exclusiveMaximum")
        || meets("exclusiveMinimum", "exclusiveMaximum")
}

fn need(ty: &Ty, keywords: &Object) -> Need {
    let inner = |ty: &Ty, count: &str, keyword: &str| match keywords.get(count).and_then(Json::as_number) {
        Some(least) if least.as_f64() > 0.0 => {
            need(ty, keywords.get(keyword).and_then(Json::as_object).unwrap_or(&Object::new()))
        }
        _ => Need::Nothing,
    };
    match ty {
        // These have values of another kind than the one that the keywords are about.
        Ty::Nullable(_) | Ty::Loose(_) | Ty::Scalar(Scalar::Any) => Need::Nothing,
        _ if has_empty_range(keywords) && !keywords.contains_key("orEmpty") => Need::Impossible,
        Ty::Scalar(Scalar::Never) => Need::Impossible,
        Ty::List(item) => inner(item, "minItems", "items"),
        Ty::Map(value) => inner(value, "minProperties", "additionalProperties"),
        Ty::Named(id) | Ty::Boxed(id) => Need::Model(*id),
        Ty::Scalar(_) | Ty::Foreign(_) => Need::Nothing,
    }
}

fn need_of(value: &TypeUse) -> Need {
    need(&value.ty, &value.keywords)
}

fn required(fields: &[Field]) -> impl Iterator<Item = &Field> {
    fields.iter().filter(|field| field.is_always_there())
}

/// The ways in which a model can have a value, each with all that it needs.
fn ways(model: &Model) -> Vec<Vec<Need>> {
    let count =
        |keyword: &str| model.keywords.get(keyword).and_then(Json::as_number).map(|it| it.as_f64() as usize);
    match &model.shape {
        Shape::Newtype(ty) | Shape::Alias(ty) => vec![vec![need(ty, &model.keywords)]],
        _ if has_empty_range(&model.keywords) => Vec::new(),
        Shape::Record { fields, .. }
            if count("maxProperties").is_some_and(|most| most < required(fields).count()) =>
        {
            Vec::new()
        }
        Shape::Record { fields, .. } | Shape::Tuple(fields) => {
            vec![required(fields).map(|field| need_of(&field.value)).collect()]
        }
        Shape::Overlap(fields) => fields.iter().map(|field| vec![need_of(&field.value)]).collect(),
        Shape::Union(union) => {
            let mut uses: HashMap<Option<TypeId>, usize> = HashMap::default();
            let named = |value: &TypeUse| value.ty.model().filter(|id| *value == Ty::Named(*id).into());
            union.variants.iter().for_each(|variant| *uses.entry(named(&variant.value)).or_default() += 1);
            // What fits a member that stands twice never fits exactly one.
            let is_exact = !union.any_of && union.discriminator.is_none();
            let is_twice = |value: &TypeUse| is_exact && named(value).is_some() && uses[&named(value)] > 1;
            union
                .variants
                .iter()
                .filter(|it| !is_twice(&it.value))
                .map(|it| vec![need_of(&it.value)])
                .collect()
        }
        Shape::Constants(_) | Shape::Foreign(_) => vec![Vec::new()],
    }
}

/// Whether each model has a value. A way is counted down as the models that it needs turn out to have one.
fn satisfiable(models: &[Model]) -> Vec<bool> {
    let mut waiting: Vec<Vec<usize>> = vec![Vec::new(); models.len()];
    let (mut missing, mut found): (Vec<(TypeId, usize)>, Vec<TypeId>) = Default::default();
    for (id, model) in models.iter().enumerate() {
        for way in ways(model).into_iter().filter(|way| !way.contains(&Need::Impossible)) {
            let needed =
                way.iter().filter_map(|need| if let Need::Model(id) = need { Some(*id) } else { None });
            let count = needed.map(|needed| waiting[needed].push(missing.len())).count();
            missing.push((id, count));
            found.extend((count == 0).then_some(id));
        }
    }
    let mut verdicts = vec![false; models.len()];
    while let Some(id) = found.pop() {
        verdicts[id] = true;
        for way in std::mem::take(&mut waiting[id]) {
            missing[way].1 -= 1;
            found.extend((missing[way].1 == 0).then_some(missing[way].0));
        }
    }
    verdicts
}

pub(in crate::lower) fn warn_of_unsatisfiable(schemas: &mut Schemas<'_>) {
    let verdicts = satisfiable(&schemas.models);
    for ((model, source), _) in schemas.models.iter().zip(&schemas.sources).zip(&verdicts).filter(|it| !it.1)
    {
        let view = schemas.reader.view(&[source.place]);
        // One without any kind of value is `false` on purpose, or has been reported as a contradiction.
        if model.nullable || view.kinds == Kinds::NONE || !model.shape.is_declared() {
            continue;
        }
        // `check` has a rule that says which bounds those are.
        if schemas.report.policy.is_thorough && has_empty_range(&model.keywords) {
            continue;
        }
        let lacks = |field: &&Field| match need_of(&field.value) {
            Need::Model(id) => !verdicts[id],
            need => need == Need::Impossible,
        };
        let (field, closed) = match &model.shape {
            Shape::Record { fields, closed } => (required(fields).find(lacks), *closed),
            _ => (None, false),
        };
        let cause = field.map(|field| format!(": it requires `{}`, which can have none", field.wire_name));
        let message = format!("no value can satisfy this schema{}", cause.unwrap_or_default());
        let diagnostic = schemas.report.warn("unsatisfiable-schema", source.place, message);
        if closed && field.is_some_and(|field| field.value.ty == Ty::Scalar(Scalar::Never)) {
            diagnostic
                .help("`additionalProperties: false` forbids all that the same schema does not declare");
        }
    }
}
