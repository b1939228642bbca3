/** The release that this copy of the kernel belongs to. Packing writes each release's own. */
export const VERSION: string = "unpacked";
