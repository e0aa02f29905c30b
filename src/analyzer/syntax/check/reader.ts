import { Kind } from "../scan";
import { symbolAt } from "../symbols";
import type { Tokens } from "../tokens";

/** Thrown at the first syntax error. */
export class Fault {
  constructor(readonly token: number) {}
}

/** A place among tokens, which the rules of the grammar move on. */
export class Reader {
  /** What stands there: see `symbolAt`. */
  symbol: string;

  /** A `shallow` reader passes over whatever stands in braces. */
  constructor(
    readonly tokens: Tokens,
    public token: number,
    private readonly shallow = false,
  ) {
    this.symbol = symbolAt(tokens, token);
  }

  is(symbol: string): boolean {
    return this.symbol === symbol;
  }

  peek(ahead: number): string {
    return symbolAt(this.tokens, this.token + ahead);
  }

  next(): void {
    const { tokens, symbol } = this;
    let token = this.token + 1;
    if (symbol.length > 1 && tokens.kind(this.token) >= Kind.Operator) {
      const end = tokens.start(this.token) + symbol.length;
      while (token < tokens.count && tokens.start(token) < end) token++;
    }
    this.token = token;
    this.symbol = symbolAt(tokens, token);
  }

  take(symbol: string): boolean {
    if (this.symbol !== symbol) return false;
    this.next();
    return true;
  }

  expect(symbol: string): void {
    // What is missing at the end of a line is that line's fault.
    if (!this.take(symbol)) throw new Fault(this.token - Number(this.tokens.startsLine(this.token)));
  }

  /** Takes `name:`. */
  takeLabel(): boolean {
    return this.hasLabel() && this.take("<name>") && this.take(":");
  }

  hasLabel(): boolean {
    return this.symbol === "<name>" && this.tokens.kind(this.token + 1) === Kind.Colon;
  }

  /** Takes a `{`, and in a shallow reading all up to its `}`. */
  openBrace(): void {
    if (this.shallow && this.symbol === "{") this.token = this.tokens.partner(this.token) - 1;
    this.expect("{");
  }

  /** Items with commas between them and perhaps after them, and then the closer. */
  list(item: (reader: Reader) => void, closer: string): void {
    while (this.symbol !== closer) {
      item(this);
      if (!this.take(",")) break;
    }
    this.expect(closer);
  }

  fail(): never {
    const { tokens, token } = this;
    const isCutShort = token > 0 && tokens.startsLine(token) && !/^[;,{}]$/.test(tokens.slice(token - 1));
    throw new Fault(isCutShort || token >= tokens.count ? token - 1 : token);
  }
}
