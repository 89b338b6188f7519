/** What `Error.prepareStackTrace` is told of each frame: https://v8.dev/docs/stack-trace-api#customizing-stack-traces */
import {
  CallSitePrototype,
  defineConstructor,
  defineMethods,
  type Dynamic,
  throwTypeError,
  valueAt,
} from '../../core/index';
import type { int, Value } from '../../intrinsics';
import type { Vector } from '../../layout.generated';

/** A host service. */
declare function hashOfScript(frames: Vector, index: int): string;

/** In the order in which the host's `describeFrames` gives them. */
const enum Fact {
  Text,
  FileName,
  FunctionName,
  TypeName,
  MethodName,
  Line,
  Column,
  Position,
  EnclosingLine,
  EnclosingColumn,
  IsConstructor,
  IsEval,
  IsAsync,
  PromiseIndex,
}

function CallSite(): never {
  throwTypeError('Constructor CallSite requires internal frames');
}

function thisSite(site: Value): Dynamic {
  if (!('$$callSiteFacts' in (site as object))) throwTypeError('CallSite method expects CallSite as receiver');
  return site as Dynamic;
}

function factOf(site: Value, fact: Fact): Value {
  return valueAt(thisSite(site).$$callSiteFacts as Vector, fact);
}

defineConstructor(CallSite, CallSitePrototype);
defineMethods(CallSitePrototype, {
  getColumnNumber(): Value {
    return factOf(this, Fact.Column);
  },
  getEnclosingColumnNumber(): Value {
    return factOf(this, Fact.EnclosingColumn);
  },
  getEnclosingLineNumber(): Value {
    return factOf(this, Fact.EnclosingLine);
  },
  getEvalOrigin(): Value {
    return factOf(this, Fact.IsEval) ? 'eval at <anonymous>' : undefined;
  },
  getFileName(): Value {
    return factOf(this, Fact.FileName);
  },
  getFunctionName(): Value {
    return factOf(this, Fact.FunctionName);
  },
  getLineNumber(): Value {
    return factOf(this, Fact.Line);
  },
  getMethodName(): Value {
    return factOf(this, Fact.MethodName);
  },
  getTypeName(): Value {
    return factOf(this, Fact.TypeName);
  },
  getPosition(): Value {
    return factOf(this, Fact.Position);
  },
  getScriptHash(): string {
    const site = thisSite(this);
    return hashOfScript(site.$$callSiteFrames as Vector, site.$$callSiteIndex as int);
  },
  getScriptNameOrSourceURL(): Value {
    return factOf(this, Fact.FileName);
  },
  isConstructor(): Value {
    return factOf(this, Fact.IsConstructor);
  },
  isEval(): Value {
    return factOf(this, Fact.IsEval);
  },
  isAsync(): Value {
    return factOf(this, Fact.IsAsync);
  },
  getPromiseIndex(): Value {
    return factOf(this, Fact.PromiseIndex);
  },
  isPromiseAll(): boolean {
    return factOf(this, Fact.PromiseIndex) !== null && factOf(this, Fact.FunctionName) === 'all';
  },
  isToplevel(): boolean {
    return !factOf(this, Fact.IsConstructor) && factOf(this, Fact.TypeName) === null;
  },
  toString(): Value {
    return factOf(this, Fact.Text);
  },

  // A frame keeps neither its function nor its `this`. V8 withholds both for strict code.
  getFunction: () => undefined,
  getThis: () => undefined,

  // V8 no longer calls a built-in native.
  isNative: () => false,
});
