/** The format of migration files, of the journal, and of the record of what has run. */
export const FORMAT = 1;
