// Classes of characters, as ranges for regular expressions. Unicode properties would say it better, but a V8 that is
// built without ICU, as R's may be, cannot parse them.

export const CURRENCY = "$\u00a2-\u00a5\u058f\u060b\u09f3\u0e3f\u17db\u20a0-\u20cf\ufdfc\uff04\uffe0\uffe1\uffe5\uffe6";

export const PUNCTUATION =
  "!-#%-*,-/:;?@[-\\]_{}\u00a1\u00a7\u00ab\u00b6\u00b7\u00bb\u00bf\u2010-\u2027\u2030-\u205e\u3001-\u3003\u30fb\uff0d\uff0e";

/** The letters of any script, with their marks: all but the blocks of spaces, punctuation and symbols. */
export const LETTERS =
  "A-Za-z\u00aa\u00b2\u00b3\u00b5\u00b9\u00ba\u00bc-\u00be\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u167f\u1681-\u1fff\u2070-\u209f\u20d0-\u218f\u2460-\u24ff\u2776-\u2793\u2c00-\u2dff\u2e2f\u3005-\u3007\u3021-\ufe2f\ufe70-\ufefc\uff10-\uff19\uff21-\uff3a\uff41-\uff5a\uff66-\uffdc";
