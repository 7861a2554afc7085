// The search ignores case and accents, and takes "_" and "-" for spaces.

// Unicode does not take these letters apart.
const plainLetters = { ł: "l", ø: "o", đ: "d", ð: "d", ħ: "h", ı: "i", ß: "ss", æ: "ae", œ: "oe", þ: "th", ς: "σ" };

function fold(text) {
  if (/[^ -~]/.test(text)) {
    text = text.normalize("NFKD").toLowerCase().replace(/\p{M}/gu, "").replace(/[^ -~]/g, (letter) => plainLetters[letter] ?? letter);
  }
  return text.toLowerCase().replace(/[\s_-]+/g, " ");
}

// findNodes returns the entries whose key or caption holds the text, those that equal it first.
function findNodes(index, query) {
  const text = fold(query);
  const [keys, captions] = (index.folded ??= [index.keys.map(fold), index.captions.map(fold)]);
  const found = index.where((i) => keys[i].includes(text) || captions[i].includes(text));
  const equals = (i) => keys[i] === text || captions[i] === text;
  return found.filter(equals).concat(found.filter((i) => !equals(i)));
}

// findDiscs returns the communities that have the text as a word, or "#" and it as their id.
function findDiscs(query) {
  const text = fold(query);
  const matches = (disc) => disc.id && (`#${disc.id}` === query || disc.words.some((word) => fold(word) === text));
  return [...views.values()].flatMap((view) => view.discs.filter(matches)).sort((a, b) => b.size - a.size);
}
