/** The few kinds of control that a page has. */

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function button(text: string, description: string, onclick: () => void): HTMLButtonElement {
  return element('button', { type: 'button', title: description, ariaLabel: description, onclick }, text);
}

/** A list to choose from, which hides if there is nothing to choose. */
export function choice<T>(
  label: string,
  options: readonly (readonly [text: string, value: T])[],
  first: T,
  choose: (value: T) => void,
): HTMLElement {
  const items = options.map(([text, value]) => element('option', { selected: value === first }, text));
  const list = element(
    'select',
    { ariaLabel: label, onchange: () => choose(options[list.selectedIndex][1]) },
    ...items,
  );
  return element('label', { hidden: options.length < 2 }, label, list);
}
