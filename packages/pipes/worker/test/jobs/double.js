export default function double(n) {
  if (n < 0) throw Object.assign(new RangeError("negative"), { code: "E_NEGATIVE" });
  return n * 2;
}
