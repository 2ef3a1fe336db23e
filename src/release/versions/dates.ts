// Dates as people write them. Galley's own dates are strings of the form YYYY-MM-DD.

const MONTHS = 'January February March April May June July August September October November December'.split(
  ' ',
);

const MONTH_NAMES = [...MONTHS, 'Sept', ...MONTHS.map((month) => month.slice(0, 3))].flatMap((name) => [
  name,
  name.toUpperCase(),
]);

const FIELDS: Readonly<Record<string, string>> = {
  Y: '(?:19|20)\\d\\d',
  M: '1[0-2]|0?[1-9]',
  D: '3[01]|[12]\\d|0?[1-9]',
  N: MONTH_NAMES.join('|'),
  O: 'st|nd|rd|th',
};

/** Y is the year, M the month, N its name, D the day and O the day's ordinal ending. The first match wins. */
const LAYOUTS = [
  'Y[-/.]M[-/.]D',
  '(?=\\d{8}(?!\\d))YMD',
  'D[-.]M[-.]Y',
  'M/D/Y',
  'D/M/Y',
  'DO?\\.?[ -](?:of )?N\\.?,?[ -]Y',
  'N\\.? DO?,? Y',
  'N\\.?,? Y',
  'Y[-/]M',
  'Y',
];

/** What people write while the day is not known. */
const PLACEHOLDER = '[Uu]nreleased|UNRELEASED|TB[AD]|(?:\\d{4}|[xXyY?]{4})-(?:\\d\\d|[xXmM?]{2})-[xXdD?]{2}';

const sourceOf = (layout: string, capture: boolean): string =>
  layout.replace(/[YMDNO]/g, (field) => `(?${capture ? `<${field}>` : ':'}${FIELDS[field]})`);

/** The source of a regular expression for a date. It captures nothing. */
export const DATE_SOURCE: string = `(?<!\\d)(?:${[PLACEHOLDER, ...LAYOUTS.map((layout) => sourceOf(layout, false))].join('|')})(?![-/.]?\\d)`;

const PARSERS = LAYOUTS.map((layout) => new RegExp(`^${sourceOf(layout, true)}$`, 'd'));

/** Today where the user is, or the day of `SOURCE_DATE_EPOCH` in UTC. */
export function today(): string {
  const fixed = process.env.SOURCE_DATE_EPOCH ?? '';
  const now = new Date();
  const time = /^\d{1,11}$/.test(fixed)
    ? Number(fixed) * 1000
    : now.getTime() - now.getTimezoneOffset() * 60_000;
  return new Date(time).toISOString().slice(0, 10);
}

/** The day that a text names, if it names one day beyond doubt. */
export function readDate(text: string): string | undefined {
  const { Y, M, N, D } = parse(text)?.groups ?? {};
  const month = N ? String(monthIndex(N) + 1) : M;
  return Y && month && D ? `${Y}-${month.padStart(2, '0')}-${D.padStart(2, '0')}` : undefined;
}

/** The date in the layout of another. Undefined if that layout is unknown, or as ambiguous as `03/04/2020`. */
export function formatDateLike(date: string, model: string): string | undefined {
  if (new RegExp(`^(?:${PLACEHOLDER})$`).test(model)) return date;
  if (parseAll(model).some((match) => fill(match, date) === model)) return model;
  const match = parse(model);
  return match && fill(match, date);
}

function parseAll(text: string): RegExpExecArray[] {
  return PARSERS.map((parser) => parser.exec(text)).filter((match) => match !== null);
}

function parse(text: string): RegExpExecArray | undefined {
  const matches = parseAll(text);
  return matches.length === 1 ? matches[0] : undefined;
}

function fill(match: RegExpExecArray, date: string): string {
  const [year = '', month = '', day = ''] = date.split('-');
  const { M = '', N = '', D = '' } = match.groups ?? {};
  const isPadded = N ? D.startsWith('0') : M.length !== 1 && D.length !== 1;
  const pad = (number: string): string => (isPadded ? number : String(Number(number)));
  const fullName = MONTHS[Number(month) - 1] ?? '';
  const name = N.length === MONTHS[monthIndex(N)]?.length ? fullName : fullName.slice(0, 3);
  const values: Readonly<Record<string, string>> = {
    Y: year,
    M: pad(month),
    D: pad(day),
    N: N === N.toUpperCase() ? name.toUpperCase() : name,
    O: (!day.startsWith('1') && ['', 'st', 'nd', 'rd'][Number(day) % 10]) || 'th',
  };
  return Object.entries(match.indices?.groups ?? {})
    .flatMap(([field, span]) => (span ? [{ field, span }] : []))
    .sort((a, b) => b.span[0] - a.span[0])
    .reduce(
      (text, { field, span }) => text.slice(0, span[0]) + values[field] + text.slice(span[1]),
      match[0],
    );
}

function monthIndex(name: string): number {
  return MONTHS.findIndex((month) => month.toLowerCase().startsWith(name.toLowerCase()));
}
