//! What plausible values are made of. The family names, the towns and the firms are invented.

pub(super) const GIVEN_NAMES: &[&str] = &[
    "Amara", "Bruno", "Chiara", "Dario", "Elif", "Farid", "Greta", "Hana", "Imre", "Jonas", "Keiko", "Lucia",
    "Mateo", "Nadia", "Oskar", "Priya", "Rafael", "Sanna", "Tariq", "Uma", "Viktor", "Wanda", "Yara",
    "Zoltan",
];

pub(super) const FAMILY_NAMES: &[&str] = &[
    "Ashquill",
    "Brindlemoor",
    "Corvantes",
    "Dunmarrow",
    "Elderwick",
    "Fennowick",
    "Galdorin",
    "Halvenby",
    "Ivanmere",
    "Juniperro",
    "Kestrelson",
    "Larkenfeld",
    "Marrowby",
    "Norvashi",
    "Okenlade",
    "Pellandry",
    "Rosenquill",
    "Tamberlo",
    "Vellacourt",
    "Wrenhallow",
];

pub(super) const TOWNS: &[&str] = &[
    "Alderbay",
    "Brackenport",
    "Cinderfield",
    "Dovermere",
    "Eastmarrow",
    "Fernhollow",
    "Glenwarren",
    "Harrowmouth",
    "Lindenreach",
    "Millhaven",
    "Northwillow",
    "Port Averly",
    "Stonewharf",
    "Westerlake",
];

pub(super) const STREETS: &[&str] = &["Street", "Road", "Lane", "Avenue", "Way", "Square"];

pub(super) const FIRMS: &[&str] = &["Works", "Supply", "Labs", "Logistics", "Partners", "Studio"];

pub(super) const ADJECTIVES: &[&str] = &[
    "amber", "bright", "calm", "compact", "early", "fresh", "gentle", "golden", "hidden", "light", "modern",
    "narrow", "northern", "open", "plain", "quiet", "rapid", "round", "silver", "steady", "sturdy", "warm",
];

pub(super) const NOUNS: &[&str] = &[
    "anchor", "basket", "bridge", "canvas", "compass", "garden", "harbor", "island", "journal", "kettle",
    "ladder", "lantern", "maple", "market", "meadow", "orchard", "pebble", "river", "signal", "summit",
    "tower", "valley", "willow", "workshop",
];

pub(super) const LINKS: &[&str] =
    &["stands beside", "looks over", "belongs to", "leads to", "comes with", "replaces", "is made for"];

pub(super) const COLORS: &[&str] = &["red", "orange", "yellow", "green", "teal", "blue", "purple", "gray"];

pub(super) const STATES: &[&str] = &["active", "pending", "completed", "archived"];

pub(super) const COUNTRIES: &[&str] =
    &["Brazil", "Canada", "France", "Germany", "India", "Japan", "Kenya", "Mexico", "Norway", "Spain"];

pub(super) const COUNTRY_CODES: &[&str] = &["BR", "CA", "FR", "DE", "IN", "JP", "KE", "MX", "NO", "ES"];

pub(super) const CURRENCIES: &[&str] = &["USD", "EUR", "GBP", "JPY", "CAD", "CHF", "INR", "BRL"];

pub(super) const LANGUAGES: &[&str] = &["en", "de", "es", "fr", "hi", "ja", "pt", "sv"];

pub(super) const LOCALES: &[&str] = &["en-US", "en-GB", "de-DE", "es-MX", "fr-FR", "ja-JP", "pt-BR"];

pub(super) const TIME_ZONES: &[&str] =
    &["America/Chicago", "America/Sao_Paulo", "Europe/Oslo", "Africa/Nairobi", "Asia/Tokyo", "UTC"];

pub(super) const MEDIA_TYPES: &[&str] = &["application/json", "application/pdf", "image/png", "text/plain"];

pub(super) const EXTENSIONS: &[&str] = &["pdf", "png", "txt", "csv"];

/// Kept for documentation by RFC 2606.
pub(super) const DOMAINS: &[&str] = &["example.com", "example.net", "example.org"];
