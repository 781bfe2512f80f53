import { button, h } from "./dom.js";

const CONFIRMATION_MS = 2000;

/** Gives each fix a button, and each fragment inside one a button that copies the fragment alone. */
export function addCopyButtons(root: HTMLElement): void {
  for (const box of root.querySelectorAll(".copyable")) {
    const text = [...box.querySelectorAll("p, li, pre")].map(({ textContent }) => textContent).join("\n");
    box.prepend(copyButton(box.matches(".fragment") ? "Copy snippet" : "Copy", text));
  }
}

function copyButton(label: string, text: string): HTMLButtonElement {
  const run = async (): Promise<void> => {
    element.textContent = (await copy(text)) ? "Copied" : "Cannot copy here";
    element.focus();
    setTimeout(() => (element.textContent = label), CONFIRMATION_MS);
  };
  const element = button({ class: "copy", "aria-live": "polite" }, () => void run(), label);
  return element;
}

async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    const field = h("textarea", { class: "offscreen" });
    field.value = text;
    document.body.append(field);
    field.select();
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- a page served over plain HTTP has no other way
    const copied = document.execCommand("copy");
    field.remove();
    return copied;
  }
}
