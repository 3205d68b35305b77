// The commands' messages name flags, where the page has controls.

/** The label of the control that stands for each flag. */
export const labels = {
  to: "Until", where: "Rows with", column: "Column", cumulative: "A running total", sheet: "Sheet", since: "Since", until: "Until",
  sum: "Add up each date's rows", weekly: "Add up by weeks", count: "Each row is one case",
  time: "Column of the time", dates: "Order of dates", decimal: "Decimal mark", dated: "A period is dated by its", split: "A column for each",
};

/** Flags with the values that a message may suggest for them. */
const suggestion = /--(where|split) ('[^']*'|[^\s,;]+)|--(dates|decimal|dated) (dmy|mdy|ymd|mmwr|iso|point|comma|start|end)\b/g;

const labelOf = (flag: string): string | undefined => (labels as Record<string, string | undefined>)[flag];

function choice(flag: string, value: string): string {
  const bare = value.replace(/^'|'$/g, "");
  return flag === "where" ? `“${labels.where} ${bare.replace(/!=|=/, (sign) => (sign === "=" ? ": " : ": not "))}”` : `“${labelOf(flag) ?? flag}: ${bare}”`;
}

/** Words a command's message for the page. */
export function sentence(message: string): string {
  return message
    .replace(/, as in --column '[^']*'$/, " under Data")
    .replace(/--cumulative ('[^']*'|\S+)(?= would|;)/, "--cumulative")
    .replace(suggestion, (said) => choice(said.slice(2, said.indexOf(" ")), said.slice(said.indexOf(" ") + 1)))
    .replace(/(?<![\w-])--([a-z]+)\b/g, (said, flag: string) => {
      const label = labelOf(flag);
      return label === undefined ? said : `“${label}”`;
    });
}
