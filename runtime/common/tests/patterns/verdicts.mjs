// Makes patterns and texts from a seed, and prints what Node.js (24 or later) says of them.
//
//   node verdicts.mjs 1 1500 >verdicts.jsonl
//
// A line is `[pattern, texts that match, texts that do not]`, or `[pattern]` for a syntax error. To hold the
// engines to a larger file, name it in `SPECUS_VERDICTS` and run `cargo test -p specus-common node`.

const [seed, count] = process.argv.slice(2).map(Number);
let state = BigInt(seed);

/** @type {(bound: number) => number} */
const below = (bound) => {
  state = BigInt.asUintN(64, state * 6364136223846793005n + 1442695040888963407n);
  return Number(state >> 33n) % bound;
};
/** @type {<T>(options: T[]) => T} */
const pick = (options) => options[below(options.length)];
/** @type {(most: number, make: () => string) => string[]} */
const several = (most, make) => Array.from({ length: 1 + below(most) }, make);
/** @type {(text: string) => string[]} */
const words = (text) => text.trim().split(/\s+/);

const PLAIN = words(String.raw`a a a b b . [ab] [^a]`);
const SETS = words(String.raw`a b A k s é É 1 - . \d \D \w \W \s \S \n [a-z] [^a-z] [\d_] [^\W1] [] [^] \x61 \u00e9`);
const UNICODE = words(String.raw`\p{L} \P{L} \p{Lu} [\p{Ll}1] [^\p{Lu}] \p{Script=Greek} σ 😀 \u{1F600} \ud83d\ude00`);
const LENIENT = words(String.raw`[\w-.] [a-\d] [--a] \- \_ ] } a{ a{,2} \0 \17 \141 \400 \8 [\1] \cJ \c [\c1] [\b] \x6 \u12`);
const SCRAPS = words(String.raw`a b ( ( ) ) [ ] ^ $ | * ? { } {2} {2,1} , - \ \1 \2 (?: (?= (?<! (? 1 c .`);
const COUNTS = words("* * + + ? ? {2} {0} {1,2} {0,3} {2,} {2,4} {3,}");
const LETTERS = [..."aaaaabbbAB1_-. \n\rksKSéÉ8{}]\\c,0\x01\x08\x0f\x11\u2028\u00a0"];
const UNICODE_LETTERS = [..."aabAks1 σςΣ😀\u017f\u212a"];

/** @type {(atoms: string[], groups: string[]) => string} */
function pattern(atoms, groups) {
  const names = [];
  const refers = below(2) === 0;
  /** @type {(depth: number) => string} */
  const term = (depth) => {
    const kind = below(12);
    if (kind === 0) return pick(words(String.raw`^ $ \b \B`));
    let atom = pick(atoms);
    if (kind <= 2 && refers) {
      atom = names.length && below(3) === 0 ? `\\k<${pick(names)}>` : pick(["\\1", "\\1", "\\2", "\\3"]);
    } else if (kind >= 7 && depth > 0) {
      const opening = pick(groups).replace("name", () => names[names.push(`n${names.length}`) - 1]);
      atom = `${opening}${choice(depth - 1)})`;
      if (/^\(\?<?[=!]/.test(opening) && (opening.includes("<") || below(8))) return atom;
    }
    return below(5) < 2 ? atom + pick(COUNTS) + pick(["", "", "?"]) : atom;
  };
  /** @type {(depth: number) => string} */
  const choice = (depth) =>
    several(pick([1, 1, 3]), () => (below(12) ? several(3, () => term(depth)).join("") : "")).join("|");
  const body = choice(1 + below(3));
  return pick([body, `^${body}$`, `^(?:${body})$`, `^(?:${body})$`]);
}

/** With the `u` flag, as JSON Schema asks, or else by Annex B. @type {(source: string, flags: string) => RegExp | undefined} */
function compile(source, flags) {
  for (const mode of ["uy", "y"]) {
    try {
      return new RegExp(source, mode + flags);
    } catch {}
  }
}

/** V8's own search also tries between the halves of a surrogate pair. @type {(regex: RegExp, text: string) => boolean} */
function matches(regex, text) {
  let at = 0;
  return [...text, ""].some((character) => {
    regex.lastIndex = at;
    at += character.length;
    return regex.test(text);
  });
}

const GROUPS = words("( ( ( (?: (?<name> (?= (?! (?<= (?<!");
const KINDS = [
  [() => pattern(PLAIN, GROUPS), [..."aab"]],
  [() => pattern(PLAIN, GROUPS), [..."ab"]],
  [() => pattern([...PLAIN, ...SETS], GROUPS), LETTERS],
  [() => pattern([...PLAIN, ...LENIENT], GROUPS), LETTERS],
  [() => pattern([...SETS, ...UNICODE], GROUPS), UNICODE_LETTERS],
  [() => several(7, () => pick(SCRAPS)).join(""), LETTERS],
];

for (let made = 0; made < count; ) {
  const [make, letters] = pick(KINDS);
  const source = make();
  const flags = letters.length > 3 && below(3) === 0 ? pick(["i", "i", "m", "s", "ims"]) : "";
  const regex = compile(source, flags);
  // Without the `u` flag, V8 reads these by code units, and knows no properties.
  if (!regex?.unicode && letters === UNICODE_LETTERS) continue;
  made += 1;
  const verdicts = [[], []];
  for (let tries = 0; regex && tries < 60; tries += 1) {
    const text = several(pick([2, 4, 9]), () => pick(letters)).slice(below(2)).join("");
    const list = verdicts[matches(regex, text) ? 0 : 1];
    if (list.length < 4 && !list.includes(text)) list.push(text);
  }
  console.log(JSON.stringify(regex ? [flags ? `(?${flags}:${source})` : source, ...verdicts] : [source]));
}
