export function toBigInt(bytes: Uint8Array): bigint {
  return bytes.reduce((n, b) => n << 8n | BigInt(b), 0n);
}
