/** The top of the page, as text. */
export async function verdictAt(url: string) {
  const [section = ""] = /<section.*<\/section>/s.exec(await (await fetch(url)).text()) ?? [];
  return section.replaceAll("</p>", " ").replace(/<.*?>/gs, "").replace(/\s+/g, " ").trim();
}
