/** `bytes` as a file stream would bring them. */
export function chunksOf(bytes: Uint8Array): Uint8Array[] {
  const size = 65536;
  return Array.from(
    { length: Math.ceil(bytes.length / size) },
    (_, i) => bytes.subarray(i * size, (i + 1) * size),
  );
}
