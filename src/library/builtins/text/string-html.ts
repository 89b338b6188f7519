/** Annex B's HTML methods: https://tc39.es/ecma262/#sec-createhtml */
import { StringPrototype, defineMethods, toString } from '../../core/index';
import type { Value } from '../../intrinsics';
import { receiverText } from './string-arguments';
import { replaceEveryText } from './string-search';

function createHtml(receiver: Value, method: string, tag: string, attribute?: string, value?: Value): string {
  const text = receiverText(receiver, method);
  const attributes =
    attribute === undefined ? '' : ' ' + attribute + '="' + replaceEveryText(toString(value), '"', '&quot;') + '"';
  return '<' + tag + attributes + '>' + text + '</' + tag + '>';
}

defineMethods(StringPrototype, {
  anchor(name: Value): string {
    return createHtml(this, 'anchor', 'a', 'name', name);
  },
  big(): string {
    return createHtml(this, 'big', 'big');
  },
  blink(): string {
    return createHtml(this, 'blink', 'blink');
  },
  bold(): string {
    return createHtml(this, 'bold', 'b');
  },
  fixed(): string {
    return createHtml(this, 'fixed', 'tt');
  },
  fontcolor(color: Value): string {
    return createHtml(this, 'fontcolor', 'font', 'color', color);
  },
  fontsize(size: Value): string {
    return createHtml(this, 'fontsize', 'font', 'size', size);
  },
  italics(): string {
    return createHtml(this, 'italics', 'i');
  },
  link(href: Value): string {
    return createHtml(this, 'link', 'a', 'href', href);
  },
  small(): string {
    return createHtml(this, 'small', 'small');
  },
  strike(): string {
    return createHtml(this, 'strike', 'strike');
  },
  sub(): string {
    return createHtml(this, 'sub', 'sub');
  },
  sup(): string {
    return createHtml(this, 'sup', 'sup');
  },
});
