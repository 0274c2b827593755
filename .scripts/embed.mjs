// Code that runs on a thread is loaded by a URL, and a bundler would leave its files behind. So a module
// `NAME.url.js` is rewritten to export, as `url`, a `data:` URL that holds `NAME.js` and all that it imports.
import { dirname, join } from "node:path";
import { specifiersIn } from "./specifiers.mjs";

/** An expression for the URL of one file, in which the code can still be read. */
function urlOf(file, texts, name) {
  // Without a name, each line of a stack trace would have the whole URL.
  let text = `${texts.get(file)}//# sourceURL=gopipes/${name}/${file.replaceAll("\\", "/")}\n`;
  const parts = [];
  for (const { value, start, end } of specifiersIn(file, text)) {
    if (value.startsWith("node:")) continue;
    if (!value.startsWith(".")) throw new Error(`${name}/${file} is embedded, so it cannot import ${value}`);
    const imported = urlOf(join(dirname(file), value), texts, name);
    parts.unshift(`JSON.stringify(${imported})`, JSON.stringify(text.slice(end)));
    text = text.slice(0, start);
  }
  return `dataUrl(\n${[JSON.stringify(text), ...parts].join(" +\n")})`;
}

/** Takes and gives the `[path, text]` pairs of the package `name`. */
export function withEmbeddedCode(name, files) {
  const texts = new Map(files);
  return files.map(([file, text]) => {
    if (!file.endsWith(".url.js")) return [file, text];
    const url = urlOf(file.replace(/\.url\.js$/, ".js"), texts, name);
    const dataUrl = `(code) => "data:text/javascript," + encodeURIComponent(code)`;
    return [file, `const dataUrl = ${dataUrl};\nexport const url = ${url};\n`];
  });
}
