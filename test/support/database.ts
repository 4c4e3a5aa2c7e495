/** Tables in memory. A row's id is its table and its number there, and `log` has the tables in order of saving. */
export function database() {
  const rows: Record<string, any[]> = {};
  const log = [];
  const save = (table) => async (given) => {
    const row = { ...given, id: `${table}${(rows[table] ??= []).length + 1}` };
    rows[table].push(structuredClone(row));
    log.push(table);
    return row;
  };
  return { rows, log, save };
}
