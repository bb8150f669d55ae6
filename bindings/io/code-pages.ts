const WINDOWS_PAGES: Record<string, string> = {
  874: "windows-874",
  932: "shift_jis",
  936: "gbk",
  949: "euc-kr",
  950: "big5",
  20866: "koi8-r",
  28591: "iso-8859-1",
  28592: "iso-8859-2",
  28605: "iso-8859-15",
};

/**
 * TextDecoder's name for the encoding that a file declares. It is nothing for UTF-8, ASCII and unknown names, whose text
 * is then checked as it is decoded.
 */
export function declaredEncoding(name: string): string | undefined {
  if (/utf|ascii|ansi_x3/i.test(name)) return undefined;
  const page = /^(?:cp|windows-)(\d+)$/i.exec(name)?.[1];
  try {
    return new TextDecoder((page && WINDOWS_PAGES[page]) || name).encoding;
  } catch {
    return undefined;
  }
}
