/** One of two values, told apart by `kind`. */
export type Either<L, R> =
  | { readonly kind: "left"; readonly value: L }
  | { readonly kind: "right"; readonly value: R };
