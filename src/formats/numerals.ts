const LATIN = 'abcdefghijklmnopqrstuvwxyz';
const GREEK = 'αβγδεζηθικλμνξοπρστυφχψω';
const ROMAN = Object.entries({
  m: 1000,
  cm: 900,
  d: 500,
  cd: 400,
  c: 100,
  xc: 90,
  l: 50,
  xl: 40,
  x: 10,
  ix: 9,
  v: 5,
  iv: 4,
  i: 1,
});

/** A number as an ordered list of some style shows it. The styles are Asciidoctor's, such as `loweralpha`. */
export function numeralOf(number: number, style: string): string {
  if (number < 1 || number > 3999) return String(number);
  const numeral = lowerCaseNumeral(number, style);
  return style.includes('upper') ? numeral.toUpperCase() : numeral;
}

function lowerCaseNumeral(number: number, style: string): string {
  if (style.includes('alpha')) return lettered(number, LATIN);
  if (style.includes('greek')) return lettered(number, GREEK);
  if (style.includes('roman')) return roman(number);
  return String(number).padStart(/\bdecimal\b/.test(style) ? 2 : 1, '0');
}

function lettered(number: number, letters: string): string {
  if (number === 0) return '';
  return (
    lettered(Math.floor((number - 1) / letters.length), letters) + letters[(number - 1) % letters.length]
  );
}

function roman(number: number): string {
  const [numeral, value] = ROMAN.find(([, worth]) => worth <= number) ?? [];
  return numeral && value ? numeral + roman(number - value) : '';
}
