// A panel is four columns interleaved, two rows at a time. One pointer then reaches all four, which leaves the inner
// loop with little but multiplications and additions (Goto and van de Geijn's packing).
import { Doubles, Lanes, List } from "./pointers";

/** Packs an even number of rows from `first` on. A last panel with fewer than four columns repeats one. */
export function packPanels(columns: List<Doubles>, count: i32, first: i32, rows: i32, out: Doubles): void {
  for (let k = 0, to = out; k < count; k += 4) {
    const a = columns[k].from(first),
      b = columns[min(k + 1, count - 1)].from(first),
      c = columns[min(k + 2, count - 1)].from(first),
      d = columns[min(k + 3, count - 1)].from(first);
    for (let i = 0; i < rows; i += 2, to = to.from(8)) {
      to.setPair(0, a.pair(i));
      to.setSecond(b.pair(i));
      to.from(4).setPair(0, c.pair(i));
      to.from(4).setSecond(d.pair(i));
    }
  }
}

/** Adds the products of a panel's column k with u and v to out[k · stride] and the entry after it. */
export function addPanelProducts(panel: Doubles, u: Doubles, v: Doubles, rows: i32, out: Doubles, stride: i32): void {
  let au = f64x2.splat(0),
    bu = au,
    cu = au,
    du = au,
    av = au,
    bv = au,
    cv = au,
    dv = au;
  for (const end = changetype<usize>(u.from(rows)); changetype<usize>(u) < end; ) {
    const us = u.pair(0),
      vs = v.pair(0);
    const a = panel.pair(0),
      b = panel.second(),
      c = panel.third(),
      d = panel.fourth();
    au = Lanes.addProduct(au, a, us);
    av = Lanes.addProduct(av, a, vs);
    bu = Lanes.addProduct(bu, b, us);
    bv = Lanes.addProduct(bv, b, vs);
    cu = Lanes.addProduct(cu, c, us);
    cv = Lanes.addProduct(cv, c, vs);
    du = Lanes.addProduct(du, d, us);
    dv = Lanes.addProduct(dv, d, vs);
    panel = panel.from(8);
    u = u.from(2);
    v = v.from(2);
  }
  inline.always(addTotals(out, au, av));
  inline.always(addTotals(out.from(stride), bu, bv));
  inline.always(addTotals(out.from(2 * stride), cu, cv));
  inline.always(addTotals(out.from(3 * stride), du, dv));
}

function addTotals(out: Doubles, first: v128, second: v128): void {
  const totals = f64x2.add(v128.shuffle<f64>(first, second, 0, 2), v128.shuffle<f64>(first, second, 1, 3));
  out.setPair(0, f64x2.add(out.pair(0), totals));
}
