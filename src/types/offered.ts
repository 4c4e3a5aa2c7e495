// Keeps an editor's list of completions down to the user's own fields. An editor leaves out protected members, so
// each class here declares as protected what would be offered otherwise. None of them exists at run time.

// A path can be called, so the compiler gives it the members of every function. Each has a class of its own, since a
// field of the same name has to stay. The error for `with.address.name` shows the name of the class.
declare class HasNoFieldApply {
  protected apply: unknown;
}
declare class HasNoFieldArguments {
  protected arguments: unknown;
}
declare class HasNoFieldBind {
  protected bind: unknown;
}
declare class HasNoFieldCall {
  protected call: unknown;
}
declare class HasNoFieldCaller {
  protected caller: unknown;
}
declare class HasNoFieldLength {
  protected length: unknown;
}
declare class HasNoFieldName {
  protected name: unknown;
}
declare class HasNoFieldPrototype {
  protected prototype: unknown;
}
declare class HasNoFieldToString {
  protected toString: unknown;
}
declare class HasNoSymbolField {
  protected [Symbol.hasInstance]: unknown;
}

export type FunctionKey =
  'apply' | 'arguments' | 'bind' | 'call' | 'caller' | 'length' | 'name' | 'prototype' | 'toString';

/** Hides a function's members, but for those in `Own`. The outer condition makes the compiler keep its answers. */
export type NoFunctionMembers<Own> = [Own] extends [unknown]
  ? HasNoSymbolField &
      ('apply' extends Own ? unknown : HasNoFieldApply) &
      ('arguments' extends Own ? unknown : HasNoFieldArguments) &
      ('bind' extends Own ? unknown : HasNoFieldBind) &
      ('call' extends Own ? unknown : HasNoFieldCall) &
      ('caller' extends Own ? unknown : HasNoFieldCaller) &
      ('length' extends Own ? unknown : HasNoFieldLength) &
      ('name' extends Own ? unknown : HasNoFieldName) &
      ('prototype' extends Own ? unknown : HasNoFieldPrototype) &
      ('toString' extends Own ? unknown : HasNoFieldToString)
  : never;

/** The same for a path that leads no further, under one name, which keeps errors short. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- only its name is wanted
export interface NoFields extends NoFunctionMembers<never> {}

// In an object literal, an editor offers the keys of every member of the expected union, unless one member has that
// key as protected. It passes over a class that is not generic, which is why this one has a parameter.
// eslint-disable-next-line @typescript-eslint/no-unused-vars -- see above
declare class Unlisted<Unused> {
  protected '~generates': never;
  protected '~patches': never;
  protected valueOf: never;
}

/** No value fits this. As a member of a union, it hides the keys that the other members have for the compiler only. */
export type NoOwnKeys = Unlisted<0>;

// eslint-disable-next-line @typescript-eslint/no-unused-vars -- as above
declare class UnlistedMethods<Unused> {
  protected then: never;
  protected catch: never;
  protected finally: never;
}

/** What a callback returns that may be async. */
export type ValueOrPromise<Value> = Value | Promise<Value> | UnlistedMethods<0>;
