from django.db import connection

from thesaurus.models import Concept, NodeLink, Note, Relation, Term


def refresh_statistics() -> None:
    """For after a bulk insert. Until autovacuum comes round, PostgreSQL may take the tables for
    empty, and then joins them in quadratic time."""
    if connection.vendor == "postgresql":
        tables = (model._meta.db_table for model in (Concept, Term, Note, Relation, NodeLink))
        with connection.cursor() as cursor:
            cursor.execute(f"ANALYZE {', '.join(tables)}")
