"""The SQL that writes the chain. Stored digests rest on it, so what it hashes never changes."""

from navsite.chain.covered import COVERED, Covered

#: A row's JSON, and so its digest, must not depend on the session that reads it.
SETTINGS = ("TimeZone = 'UTC'", "bytea_output = 'hex'")
ROWS_IN_A_LINK = 10_000

_SET = " ".join(f"SET {setting}" for setting in SETTINGS)
_CHAIN_LOCKS = 0x4E43

#: A transaction sees no unplaced links but its own. It takes their chains in order, so two commits cannot deadlock.
PLACING = f"""
    CREATE OR REPLACE FUNCTION chain_place_links() RETURNS void LANGUAGE plpgsql {_SET} AS $$
    DECLARE
        waiting record;
        last record;
    BEGIN
        FOR waiting IN SELECT id, chain FROM chain_link WHERE number IS NULL ORDER BY chain, id LOOP
            PERFORM pg_advisory_xact_lock({_CHAIN_LOCKS}, waiting.chain::int);
            SELECT number, digest INTO last FROM chain_link
            WHERE chain = waiting.chain AND number IS NOT NULL ORDER BY number DESC LIMIT 1;
            UPDATE chain_link SET number = coalesce(last.number, 0) + 1, digest = encode(sha256(convert_to(concat_ws(
                '|', coalesce(last.digest, ''), chain, coalesce(last.number, 0) + 1, "table",
                array_to_string(columns, ','), array_to_string(row_ids, ','), array_to_string(row_digests, ',')
            ), 'UTF8')), 'hex')
            WHERE id = waiting.id AND number IS NULL;
        END LOOP;
    END $$;
    CREATE OR REPLACE FUNCTION chain_commit() RETURNS trigger LANGUAGE plpgsql AS $$
    BEGIN
        IF (SELECT number IS NULL FROM chain_link WHERE id = NEW.id) THEN
            PERFORM chain_place_links();
        END IF;
        RETURN NULL;
    END $$;
    CREATE CONSTRAINT TRIGGER chain_commit AFTER INSERT ON chain_link DEFERRABLE INITIALLY DEFERRED
    FOR EACH ROW EXECUTE FUNCTION chain_commit();
"""


def digest_of(content: str) -> str:
    return f"sha256(convert_to(({content})::text, 'UTF8'))"


def cover(table: str) -> list[str]:
    """The statements that put the table's rows in the chain: all that are added from now on, and those it has."""
    [covered] = (covered for covered in COVERED if covered.table == table)
    statements = _trigger(covered, "INSERT", "NEW TABLE AS added", "added")
    if covered.only:
        finished_before = f"SELECT id FROM removed t WHERE {covered.finished}"
        rows = f"(SELECT * FROM added WHERE id NOT IN ({finished_before}))"
        statements += _trigger(covered, "UPDATE", "OLD TABLE AS removed NEW TABLE AS added", rows)
    return [*statements, *(f"SET LOCAL {setting}" for setting in SETTINGS), _linking(covered, table)]


def _trigger(covered: Covered, event: str, tables: str, rows: str) -> list[str]:
    name = f"chain_{event.lower()}_{covered.table}"
    return [
        f"CREATE OR REPLACE FUNCTION {name}() RETURNS trigger LANGUAGE plpgsql {_SET} "
        f"AS $$ BEGIN {_linking(covered, rows)}; RETURN NULL; END $$",
        f"CREATE TRIGGER {name} AFTER {event} ON {covered.table} REFERENCING {tables} "
        f"FOR EACH STATEMENT EXECUTE FUNCTION {name}()",
    ]


def _linking(covered: Covered, rows: str) -> str:
    named = ", ".join(f"'{column}', t.{column}" for column in covered.only)
    content = f"jsonb_build_object({named})" if named else "to_jsonb(t)"
    return f"""
        INSERT INTO chain_link (chain, "table", columns, row_ids, row_digests)
        SELECT chain, '{covered.table}', (SELECT ARRAY(SELECT jsonb_object_keys({content})) FROM {rows} t LIMIT 1),
            array_agg(id ORDER BY id), array_agg(digest ORDER BY id)
        FROM (
            SELECT coalesce({covered.fund}, 0) AS chain, t.id, {digest_of(content)} AS digest
            FROM {rows} t WHERE {covered.finished}
        ) hashed
        GROUP BY chain, id / {ROWS_IN_A_LINK} ORDER BY min(id)
    """
