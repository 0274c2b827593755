// The only code that runs in the browser. The page carries the source text of `keepFresh`, so that
// function can use nothing from outside itself but the browser's globals.
//
// Those are declared here because TypeScript's DOM library cannot be added for one file: it would
// let every package in the build compile against `window`.
interface PageNode {
  readonly nodeName: string;
  readonly childNodes: Iterable<PageNode> & ArrayLike<PageNode>;
  readonly attributes?: Iterable<{ readonly name: string; readonly value: string }>;
  textContent: string | null;
  isEqualNode(other: PageNode): boolean;
  replaceWith(other: PageNode): void;
  setAttribute(name: string, value: string): void;
  toggleAttribute(name: string, force: boolean): void;
}

interface Page {
  readonly body: PageNode;
  readonly hidden: boolean;
  title: string;
  querySelector(selector: string): PageNode | null;
}

declare const document: Page;
declare const location: { readonly href: string };
declare const DOMParser: new () => { parseFromString(text: string, type: "text/html"): Page };

/** Fetches the page again at each interval while it can be seen, and says so when that fails. */
export function keepFresh(interval: number, patience: number): void {
  let lastHeard = new Date();

  /** Changes only what differs, so that selected text and a screen reader's place survive. */
  function patch(shown: PageNode, fresh: PageNode): void {
    if (shown.isEqualNode(fresh)) return;
    const shape = ({ nodeName, childNodes, attributes = [] }: PageNode): string =>
      [nodeName, childNodes.length, ...Array.from(attributes, ({ name }) => name)].join();
    if (!fresh.attributes || shape(shown) !== shape(fresh)) return shown.replaceWith(fresh);
    for (const { name, value } of fresh.attributes) shown.setAttribute(name, value);
    // A copy, since a child that replaces another leaves the live list.
    for (const [index, child] of Array.from(fresh.childNodes).entries()) {
      const old = shown.childNodes[index];
      if (old) patch(old, child);
    }
  }

  async function refresh(): Promise<void> {
    const response = await fetch(location.href, { signal: AbortSignal.timeout(patience) });
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    const [shown, fresh] = [document.querySelector("#chain"), page.querySelector("#chain")];
    if (!response.ok || !shown || !fresh) throw new Error(`the service answered ${response.status}`);
    patch(shown, fresh);
    document.title = page.title;
    lastHeard = new Date();
  }

  function showContact(lost: boolean): void {
    const notice = document.querySelector("#notice");
    const text = lost
      ? `Lost contact with the service. This is how it stood at ${lastHeard.toLocaleTimeString()}. Trying again…`
      : "";
    if (notice && notice.textContent !== text) notice.textContent = text;
    document.body.toggleAttribute("data-lost", lost);
    if (lost) document.title = "Lost contact · gopipes";
  }

  async function poll(): Promise<void> {
    if (!document.hidden)
      showContact(
        await refresh().then(
          () => false,
          () => true,
        ),
      );
    setTimeout(() => void poll(), interval);
  }

  setTimeout(() => void poll(), interval);
}
