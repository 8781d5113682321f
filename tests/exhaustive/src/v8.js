// Prints all matches of each of `patterns` in each of `texts`, as `show` and `iterate` do in Rust.
const lines = [];
for (const pattern of patterns) {
  const regex = new RegExp(pattern, "dg");
  for (const text of texts) {
    let line = "", lastEnd = -1, at = 0, found;
    while (at <= text.length && ((regex.lastIndex = at), (found = regex.exec(text)))) {
      const end = found.indices[0][1];
      if (end !== lastEnd) line += `[${found.indices.map((span) => span?.join("..") ?? "-").join(" ")}]`;
      at = end === lastEnd ? at + 1 : end;
      lastEnd = end;
    }
    lines.push(line);
  }
}
console.log(lines.join("\n"));
