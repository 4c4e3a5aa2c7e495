// The types of `with` and `without`. Each step is a mapped type, which the compiler expands only when
// a key is used, so the size and the recursion of `T` cost nothing.
import type { each } from '../paths.js';
import type { Edit, Generated, Input } from './input.js';
import type {
  AllKeys,
  AnyFunction,
  Anything,
  Field,
  InheritedKey,
  Item,
  Lacks,
  List,
  Lists,
  MayOmit,
  Mock,
  Objects,
  Position,
  Some,
} from './leaves.js';
import type { FunctionKey, NoFields, NoFunctionMembers } from './offered.js';

/** Whether a field is always there, may be missing, or lies beneath something that may be. */
export type Gap = 'present' | 'optional' | 'in optional';

/** A path to a `V`. Calls return `B`, the builder. The compiler's error for a wrong step shows this name. */
export type CallThisWithAValueOrNameAField<V, B, Root, G extends Gap = 'present'> = SetterOf<V, B, Root, G> &
  Steps<V, B, Root, G>;

export interface CallThisWithAValue<Argument, B> {
  // No doc comment here: in a hover it would take the place of the user's own comment on the field.
  (value: Argument): B;
}

/** The same, with an argument that the compiler works out only if the path ends here. */
export interface CallThisWithAValueOrUpdater<V, B, Root, G> {
  (value: ValueOrUpdater<V, Root, G>): B;
}

type Updater<V, Root, G> = (current: G extends 'optional' ? V | undefined : V) => Input<V, Root>;

type ValueOrUpdater<V, Root, G> = V | Input<V, Root> | Edit<V, Root> | Updater<V, Root, G>;

/** Where no function stands yet, a bare one would be taken for an updater. */
type WrapTheFunctionInRefOrPassAMock<V, Root> =
  | Exclude<V, AnyFunction>
  | Mock
  | Generated<Input<V, Root>, Root>
  | Input<Exclude<V, AnyFunction>, Root>
  | Edit<V, Root>;

/** `['unknown']` or `['function']` where the usual argument will not do. */
type Special<V> = Anything extends V
  ? ['unknown']
  : [Some<V, AnyFunction>] extends [never]
    ? []
    : ['function'];

// While `V` is a type parameter, the compiler takes `Case` to be `unknown` and offers both branches.
// The first is then `never`, which leaves the plain setter for generic code to call.
export type SetterOf<V, B, Root, G> =
  Special<V> extends [infer Case]
    ? Case extends 'unknown'
      ? CallThisWithAValue<NonNullable<unknown> | null | undefined | ((current: V) => unknown), B>
      : Case extends 'function'
        ? [V, G] extends [AnyFunction, 'present']
          ? CallThisWithAValue<Input<V, Root>, B>
          : CallThisWithAValue<WrapTheFunctionInRefOrPassAMock<V, Root>, B>
        : never
    : CallThisWithAValueOrUpdater<V, B, Root, G>;

// This is `WhileGeneric` written out, so that the compiler does not work out the branch that it leaves.
export type Steps<V, B, Root, G> = (V extends unknown ? [0] : never) extends [infer Known]
  ? unknown extends Known
    ? OwnSteps<V, B, Root>
    : KnownSteps<V, B, Root, G>
  : never;

type OwnSteps<V, B, Root> = { readonly [K in keyof V as K]-?: CallThisWithAValueOrNameAField<V[K], B, Root> };

type KnownSteps<V, B, Root, G> = 0 extends 1 & V
  ? AnySteps<CallThisWithAValue<unknown, B>>
  : FieldSteps<Objects<V>, B, Root, GapBeneath<V, G>> & ItemSteps<Lists<V>, B, Root>;

type GapBeneath<V, G> = [G, V] extends ['present', NonNullable<unknown>] ? 'present' : 'in optional';

// One comparison answers for a whole union. Only the keys that any object seems to have go member by member.
type GapAt<T, K, G extends Gap> = [T] extends [Record<K & PropertyKey, unknown>]
  ? K extends InheritedKey
    ? [MayOmit<T, K> | Lacks<T, K>] extends [never]
      ? G
      : Missing<T>
    : Record<never, never> extends Record<K & PropertyKey, 0>
      ? Missing<T>
      : G
  : Missing<T>;

type Missing<T> = string extends keyof T ? 'in optional' : 'optional';

type FieldSteps<T, B, Root, G extends Gap> = [T] extends [never]
  ? NoFields
  : FieldsAlone<AllKeys<T>, T, B, Root, G>;

type FieldsAlone<Keys, T, B, Root, G extends Gap> = string extends keyof Keys
  ? Fields<Keys & Record<InheritedKey, 0>, T, B, Root, G>
  : Fields<Keys, T, B, Root, G> & NoFunctionMembers<keyof Keys & FunctionKey>;

type Fields<Keys, T, B, Root, G extends Gap> = {
  readonly [K in keyof Keys]-?: CallThisWithAValueOrNameAField<Field<T, K>, B, Root, GapAt<T, K, G>>;
};

type ItemSteps<L extends List, B, Root> = [L] extends [never]
  ? unknown
  : {
      readonly [K in Position<L> | typeof each]: CallThisWithAValueOrNameAField<
        Item<L, K>,
        B,
        Root,
        [Some<L[number], AnyFunction>] extends [never] ? 'present' : 'in optional'
      >;
    };

// eslint-disable-next-line @typescript-eslint/no-unused-vars -- only a value's type shows the flag
declare const anyRecord: Record<string, 0>;

/** Beneath `any`. Under `noUncheckedIndexedAccess` only `any` itself can be followed without a `!`. */
type AnySteps<Call> = { readonly [K in PropertyKey]: AnyStep<Call> } & {
  readonly [K in InheritedKey]: AnyStep<Call>;
};

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- see above
type AnyStep<Call> = typeof anyRecord.key extends 0 ? Call & AnySteps<Call> : any;

export interface CallThisToRemoveIt<B> {
  (): B;
}

/** What `without` offers in place of a call, for a key that the type requires. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- only its name is wanted
export interface ThisKeyIsRequiredAndCannotBeRemoved {}

/** The paths of `without` beneath a `V`. */
export type RemovalPath<V, B> = 0 extends 1 & V
  ? AnySteps<CallThisToRemoveIt<B>>
  : FieldRemovals<Objects<V>, B> & ItemRemovals<Lists<V>, B>;

type Removal<V, B, May> = ([May] extends [never]
  ? ThisKeyIsRequiredAndCannotBeRemoved
  : CallThisToRemoveIt<B>) &
  RemovalPath<V, B>;

type FieldRemovals<T, B> = [T] extends [never]
  ? NoFields
  : string extends keyof AllKeys<T>
    ? Removals<AllKeys<T> & Record<InheritedKey, 0>, T, B>
    : Removals<AllKeys<T>, T, B> & NoFunctionMembers<keyof AllKeys<T> & FunctionKey>;

type Removals<Keys, T, B> = { readonly [K in keyof Keys]-?: Removal<Field<T, K>, B, MayOmit<T, K>> };

type ItemRemovals<L extends List, B> = [L] extends [never]
  ? unknown
  : {
      readonly [K in Position<L> | typeof each]: Removal<
        Item<L, K>,
        B,
        number extends L['length'] ? true : MayOmit<L, K>
      >;
    };
