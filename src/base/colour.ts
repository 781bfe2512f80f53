// eslint-disable-next-line no-control-regex -- logs that are saved from a terminal keep their colours
const COLOUR = /\u001b\[[\d;]{0,30}m/g;

export function withoutColour(text: string): string {
  return text.replace(COLOUR, "");
}
