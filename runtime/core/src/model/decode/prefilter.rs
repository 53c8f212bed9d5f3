//! What rules out a member of a union before it is tried: its kinds, its required keys, its constants.

use std::borrow::Cow;

use foldhash::HashMap;
use specus_common::describe::Scalar;

use super::{Decoded, Decoder, Next, costs};
use crate::model::declaration::{Member, Plan};
use crate::model::names::Names;
use crate::model::rules::Quoting;
use crate::model::{Direction, Kinds, Rules, Type};
use specus_common::declaration::ModelKind;

pub(in crate::model) struct Prefilter {
    /// The members, the most specific first, so that a constant wins over any string.
    pub(super) members: Vec<Alternative>,
    /// The properties that matter, each with its place in a [`Lookahead`]. A discriminator is first.
    keys: HashMap<&'static str, usize>,
    pub(super) kinds: Kinds,
    /// The work of holding an object against every member.
    steps: usize,
    /// A property that tells the members apart, and the place among `members` for each value that leaves just one.
    tag: Option<(&'static str, Names)>,
}

pub(super) struct Alternative {
    pub(super) index: usize,
    pub(super) member: &'static Member,
    pub(super) kinds: Kinds,
    /// Its properties that are required or constant; or all, where the closest member is to win.
    properties: Vec<(usize, &'static Member, Option<&'static Plan>)>,
}

/// For each property that matters: whether it is there, and its text if it is a string.
pub(super) type Lookahead<'a> = Vec<Option<Option<Cow<'a, str>>>>;

impl Prefilter {
    pub(super) fn of(plan: &'static Plan) -> &'static Self {
        plan.prefilter.get_or_init(|| {
            let mut keys: HashMap<&str, usize> =
                plan.discriminator.iter().map(|key| (key.as_str(), 0)).collect();
            let alternatives = plan
                .members
                .iter()
                .enumerate()
                .map(|(index, member)| Alternative::new(index, member, plan.closest, &mut keys));
            let mut members: Vec<Alternative> = alternatives.collect();
            members.sort_by_key(|alternative| alternative.breadth());
            let kinds = members.iter().fold(Kinds::NONE, |kinds, alternative| kinds | alternative.kinds);
            let steps = keys.len() + members.iter().map(Alternative::steps).sum::<usize>();
            let tag = telling_property(plan, &members);
            Self { members, keys, kinds, steps, tag }
        })
    }
}

/// The discriminator, or else a property for which every member that is an object has constants.
fn telling_property(plan: &'static Plan, members: &[Alternative]) -> Option<(&'static str, Names)> {
    let objects = Vec::from_iter(members.iter().enumerate().filter(|(_, it)| it.kinds.has(Kinds::OBJECT)));
    let key: &str = match &plan.discriminator {
        Some(key) => key,
        None if objects.len() < 2 || objects.iter().any(|(_, it)| it.member.fallback) => return None,
        None => {
            let is_shared =
                |key: &&str| objects.iter().all(|(_, it)| it.constants().any(|(own, _)| own == *key));
            objects.first()?.1.constants().map(|(key, _)| key).find(is_shared)?
        }
    };
    let mut places: HashMap<&str, Option<usize>> = HashMap::default();
    for (place, alternative) in objects {
        let own = alternative.constants().filter(|(own, _)| *own == key).flat_map(|(_, plan)| &plan.members);
        // Without a discriminator, a member's other constants could rule it out too.
        let (values, decides): (Vec<&String>, bool) = match plan.discriminator {
            Some(_) => (alternative.member.tags.iter().collect(), true),
            None => (own.map(|constant| &constant.name).collect(), alternative.constants().count() == 1),
        };
        for value in values {
            places.entry(value).and_modify(|known| *known = None).or_insert(decides.then_some(place));
        }
    }
    Some((key, Names::new(places.into_iter().filter_map(|(value, place)| Some((value, place?))))))
}

impl Alternative {
    fn new(
        index: usize,
        member: &'static Member,
        counts_all: bool,
        keys: &mut HashMap<&'static str, usize>,
    ) -> Self {
        let alternatives = member.ty().alternatives();
        let mut objects = alternatives.iter().filter(|ty| !matches!(ty, Type::Loose(_) | Type::Nullable(_)));
        let record = objects.next().filter(|_| objects.next().is_none()).and_then(|ty| ty.plan());
        let fields =
            record.filter(|plan| plan.kind == ModelKind::Record).map_or(&[][..], |plan| &plan.members);
        let mut properties = Vec::new();
        for field in fields.iter().filter(|field| field.is_property() && field.unsent.is_none()) {
            let constants = field.ty().plan().filter(|plan| plan.kind == ModelKind::Enumeration);
            if counts_all || constants.is_some() || field.is_needed(Direction::Any) {
                let place = keys.len();
                properties.push((*keys.entry(&field.name).or_insert(place), field, constants));
            }
        }
        let kinds = member
            .value
            .as_ref()
            .map(Kinds::of)
            .or(member.rules.kinds)
            .unwrap_or_else(|| member.ty().kinds());
        let kinds = if member.takes_quoted(MOST_WRAPPERS) { kinds | Kinds::STRING } else { kinds };
        Self { index, member, kinds, properties }
    }

    /// Its properties that have constants, each with those.
    fn constants(&self) -> impl Iterator<Item = (&'static str, &'static Plan)> {
        self.properties.iter().filter_map(|(_, field, constants)| Some((field.name.as_str(), (*constants)?)))
    }

    /// How many of its properties an object has.
    pub(super) fn closeness(&self, lookahead: &Lookahead<'_>) -> usize {
        self.properties.iter().filter(|(place, ..)| matches!(lookahead.get(*place), Some(Some(_)))).count()
    }

    fn steps(&self) -> usize {
        let constants = self.properties.iter().filter_map(|(.., constants)| *constants);
        let compared = constants.map(|plan| plan.members.len()).sum::<usize>() + self.member.tags.len();
        // Most comparisons end at the length, and most members at their first property.
        2 + (compared + self.properties.len()) / 2
    }

    fn breadth(&self) -> u8 {
        let breadth = |ty: Type| match ty {
            Type::Scalar(Scalar::Any) => 3,
            Type::Scalar(Scalar::TEXT | Scalar::Number(_)) | Type::Loose(_) => 2,
            Type::Scalar(_) => 1,
            _ => 0,
        };
        let alternatives = self.member.ty().alternatives();
        alternatives.into_iter().map(breadth).max().filter(|_| self.member.value.is_none()).unwrap_or(0)
    }

    /// Whether the object has its constants, and its required keys too unless they are `excused`.
    pub(super) fn admits(&self, lookahead: &Lookahead<'_>, excused: bool) -> bool {
        self.properties.iter().all(|(place, field, constants)| match (lookahead.get(*place), constants) {
            (Some(Some(Some(text))), Some(constants)) => {
                constants.members.iter().any(|constant| constant.name == *text)
            }
            (Some(Some(_)), _) => true,
            _ => excused || !field.is_needed(Direction::Any),
        })
    }
}

/// Unions and newtypes can hold themselves.
const MOST_WRAPPERS: usize = 4;

impl Member {
    /// Whether it is a number that may come as a string, which its Rust type does not show.
    fn takes_quoted(&self, depth: usize) -> bool {
        let is_quoted = |rules: &Rules| rules.quoting != Quoting::Never;
        let within =
            |plan: &Plan| is_quoted(&plan.rules) || plan.members.iter().any(|it| it.takes_quoted(depth - 1));
        self.ty().kinds().has(Kinds::NUMBER)
            && (is_quoted(&self.rules) || depth > 0 && self.ty().plan().is_some_and(within))
    }
}

impl<'a> Decoder<'a> {
    /// The only member that the next value of JSON text can be, where its kind or its tag shows that at once.
    #[inline]
    pub(super) fn obvious_member(&mut self, prefilter: &'static Prefilter) -> Option<&'static Alternative> {
        let kind = self.at.node.is_none().then(|| self.kind_in_text())??;
        if let (Kinds::OBJECT, Some((key, places))) = (kind, &prefilter.tag) {
            let mut ahead = self.at.reader;
            let found =
                ahead.skim_to(key).and_then(|()| ahead.peek()).and_then(|_| places.find(ahead.rest()));
            self.budget.count(costs::ATTEMPT + (ahead.at - self.at.reader.at) / 2);
            return prefilter.members.get(found?.0);
        }
        let mut members = prefilter.members.iter().filter(|alternative| alternative.kinds.has(kind));
        members.next().filter(|_| members.next().is_none())
    }

    /// Looks over the object that is next, without moving on. With `tagged`, its tag is enough.
    pub(super) fn look_ahead(&mut self, prefilter: &Prefilter, tagged: bool) -> Decoded<Lookahead<'a>> {
        self.lengths.get_or_insert_default();
        self.budget.count(2 * costs::ATTEMPT + prefilter.steps);
        let start = self.mark();
        let mut lookahead: Lookahead<'a> = vec![None; prefilter.keys.len()];
        let mut members = self.open_object()?;
        while let Some(key) = self.next_key(&mut members)? {
            self.budget.count(costs::VALUE);
            let Some((place, seen)) =
                prefilter.keys.get(&*key).and_then(|place| Some((*place, lookahead.get_mut(*place)?)))
            else {
                self.skip()?;
                continue;
            };
            let (is_tag, value) = (tagged && place == 0, self.at);
            *seen = Some(match self.next()? {
                Next::Text(text) => Some(text.into()),
                Next::Of(Kinds::STRING) if self.file().is_none() => Some(self.string(Rules::none())?),
                Next::Of(_) => self.skip().map(|()| is_tag.then(|| self.text_of(value, None)))?,
            });
            if is_tag {
                break;
            }
        }
        self.rewind(start).map(|()| lookahead)
    }
}
