/** Text that is to stay text in XML and HTML. */

/** XML cannot hold control codes or lone surrogates, even as references. */
export function legible(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]|[\p{Cs}\ufffe\uffff]/gu, '?');
}

export function escaped(text: string): string {
  return legible(text).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}
