/** Raised by any change that an older evenkeel would misread or refuse. */
export const ACCEPTANCE_FORMAT = 1;
