import django.db.models.deletion
from django.conf import settings
from django.db import migrations, models

import thesaurus.models.vocabulary


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("documents", "0001_initial"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Change",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "author_name",
                    models.CharField(blank=True, max_length=150, verbose_name="author"),
                ),
                ("made_at", models.DateTimeField(auto_now_add=True, verbose_name="time")),
                (
                    "action",
                    models.CharField(
                        choices=[
                            ("create", "Added"),
                            ("edit", "Edited"),
                            ("prefer", "New preferred term"),
                            ("merge", "Merged"),
                            ("move", "Moved"),
                            ("deprecate", "Deprecated"),
                            ("restore", "Back in use"),
                            ("delete", "Deleted"),
                            ("rename_dummy", "Dummy renamed"),
                            ("new_thesaurus", "Thesaurus added"),
                            ("settings", "Settings changed"),
                            ("import", "Imported"),
                            ("new_edition", "New edition imported"),
                            ("derive", "Derived from an outline"),
                            ("undo", "Undone"),
                        ],
                        max_length=20,
                        verbose_name="action",
                    ),
                ),
                ("label", models.TextField(help_text="Of what was acted on, at the time.")),
                (
                    "from_outline",
                    models.BooleanField(
                        default=False,
                        help_text="Only those who may see the concept or the node see the change.",
                    ),
                ),
                ("steps", models.JSONField()),
                (
                    "author",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                    ),
                ),
                (
                    "node",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="documents.outlinenode",
                    ),
                ),
                (
                    "undoes",
                    models.OneToOneField(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="undone_by",
                        to="thesaurus.change",
                    ),
                ),
            ],
            options={
                "verbose_name": "change",
                "verbose_name_plural": "history",
                "ordering": ["-id"],
                "default_permissions": ["view"],
            },
        ),
        migrations.CreateModel(
            name="Concept",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "uri",
                    models.CharField(
                        default=thesaurus.models.vocabulary.mint_uri,
                        max_length=800,
                        verbose_name="URI",
                    ),
                ),
                (
                    "label",
                    models.TextField(
                        help_text="Chosen by `thesaurus.labels.display_label`.",
                        verbose_name="label",
                    ),
                ),
                ("is_deprecated", models.BooleanField(default=False, verbose_name="deprecated")),
                ("version", models.PositiveIntegerField(default=1, verbose_name="version")),
                ("is_local", models.BooleanField(default=False)),
                (
                    "from_outline",
                    models.BooleanField(
                        default=False,
                        help_text="Repeats a node's label, so it is as private as its nodes.",
                    ),
                ),
                (
                    "statements",
                    models.JSONField(
                        blank=True,
                        default=list,
                        help_text="RDF statements about it that we do not model.",
                    ),
                ),
                (
                    "replaced_by",
                    models.ForeignKey(
                        blank=True,
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="replaces",
                        to="thesaurus.concept",
                        verbose_name="replaced by",
                    ),
                ),
            ],
            options={
                "verbose_name": "concept",
                "verbose_name_plural": "concepts",
            },
        ),
        migrations.CreateModel(
            name="ChangedConcept",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "change",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="subjects",
                        to="thesaurus.change",
                    ),
                ),
                (
                    "concept",
                    models.ForeignKey(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="thesaurus.concept",
                    ),
                ),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.AddField(
            model_name="change",
            name="concept",
            field=models.ForeignKey(
                db_constraint=False,
                db_index=False,
                null=True,
                on_delete=django.db.models.deletion.DO_NOTHING,
                related_name="+",
                to="thesaurus.concept",
            ),
        ),
        migrations.CreateModel(
            name="Note",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("definition", "definition"),
                            ("scopeNote", "scope note"),
                            ("example", "example"),
                            ("historyNote", "history note"),
                            ("editorialNote", "editorial note"),
                            ("changeNote", "change note"),
                            ("note", "note"),
                        ],
                        default="scopeNote",
                        max_length=13,
                        verbose_name="kind",
                    ),
                ),
                ("language", models.CharField(blank=True, max_length=35, verbose_name="language")),
                ("text", models.TextField(verbose_name="note")),
                ("is_local", models.BooleanField(default=False)),
                (
                    "concept",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="notes",
                        to="thesaurus.concept",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Thesaurus",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=100, unique=True, verbose_name="name")),
                ("title", models.TextField(blank=True, verbose_name="title")),
                ("uri", models.CharField(blank=True, max_length=800, verbose_name="URI")),
                (
                    "expands_by_default",
                    models.BooleanField(
                        default=True,
                        help_text="Searches use it in every collection that has not chosen its own thesauri.",
                        verbose_name="used by default",
                    ),
                ),
                (
                    "statements",
                    models.JSONField(
                        blank=True,
                        default=list,
                        help_text="The file's RDF statements that we do not model.",
                    ),
                ),
                (
                    "collections",
                    models.ManyToManyField(
                        blank=True,
                        help_text="A collection that chooses any thesauri uses only those.",
                        related_name="thesauri",
                        to="documents.collection",
                        verbose_name="chosen by",
                    ),
                ),
            ],
            options={
                "verbose_name": "thesaurus",
                "verbose_name_plural": "thesauri",
                "ordering": ["name"],
            },
        ),
        migrations.AddField(
            model_name="concept",
            name="thesaurus",
            field=models.ForeignKey(
                db_index=False,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="concepts",
                to="thesaurus.thesaurus",
                verbose_name="thesaurus",
            ),
        ),
        migrations.AddField(
            model_name="change",
            name="thesaurus",
            field=models.ForeignKey(
                null=True,
                on_delete=django.db.models.deletion.CASCADE,
                related_name="changes",
                to="thesaurus.thesaurus",
                verbose_name="thesaurus",
            ),
        ),
        migrations.CreateModel(
            name="NodeLink",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "concept",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="links",
                        to="thesaurus.concept",
                    ),
                ),
                (
                    "node",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="links",
                        to="documents.outlinenode",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(fields=("node", "concept"), name="one_link")
                ],
            },
        ),
        migrations.CreateModel(
            name="Proposal",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("abbreviation", "abbreviation"),
                            ("bilingual", "bilingual label"),
                            ("missed", "search that found nothing"),
                        ],
                        max_length=12,
                        verbose_name="kind",
                    ),
                ),
                ("key", models.CharField(max_length=401)),
                ("text", models.TextField(verbose_name="term")),
                ("name", models.TextField(blank=True)),
                (
                    "count",
                    models.PositiveIntegerField(default=1, help_text="Documents, or searches."),
                ),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("open", "open"),
                            ("accepted", "accepted"),
                            ("rejected", "rejected"),
                        ],
                        default="open",
                        max_length=8,
                    ),
                ),
                (
                    "node",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        help_text="Where it was read. Only those who may see the node see the proposal.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="documents.outlinenode",
                    ),
                ),
            ],
            options={
                "verbose_name": "proposal",
                "verbose_name_plural": "review queue",
                "default_permissions": ["view", "change"],
                "constraints": [
                    models.UniqueConstraint(fields=("kind", "key"), name="one_proposal")
                ],
            },
        ),
        migrations.CreateModel(
            name="Relation",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "kind",
                    models.CharField(
                        choices=[("broader", "broader"), ("related", "related")], max_length=7
                    ),
                ),
                ("is_local", models.BooleanField(default=False)),
                (
                    "source",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="outgoing",
                        to="thesaurus.concept",
                    ),
                ),
                (
                    "target",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="incoming",
                        to="thesaurus.concept",
                    ),
                ),
            ],
            options={
                "indexes": [
                    models.Index(fields=["target", "kind", "source"], name="relation_backwards")
                ],
                "constraints": [
                    models.UniqueConstraint(
                        fields=("source", "kind", "target"), name="one_relation"
                    )
                ],
            },
        ),
        migrations.CreateModel(
            name="Term",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("text", models.TextField(verbose_name="term")),
                ("language", models.CharField(blank=True, max_length=35, verbose_name="language")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("preferred", "preferred term"),
                            ("synonym", "synonym"),
                            ("hidden", "hidden synonym"),
                        ],
                        default="synonym",
                        max_length=9,
                        verbose_name="kind",
                    ),
                ),
                ("key", models.CharField(db_index=True, editable=False, max_length=200)),
                ("stem_key", models.CharField(editable=False, max_length=200)),
                (
                    "triggers",
                    models.BooleanField(
                        default=True,
                        help_text="A query that holds it is expanded. Not so for b in `a => b`.",
                    ),
                ),
                (
                    "is_added",
                    models.BooleanField(
                        default=True,
                        help_text="Expansion adds it to a query. Not so for a in `a => b`.",
                    ),
                ),
                ("is_local", models.BooleanField(default=False)),
                (
                    "concept",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="terms",
                        to="thesaurus.concept",
                    ),
                ),
            ],
            options={
                "verbose_name": "term",
                "verbose_name_plural": "terms",
                "indexes": [models.Index(fields=["stem_key"], name="term_stem_key")],
            },
        ),
        migrations.AddConstraint(
            model_name="concept",
            constraint=models.UniqueConstraint(fields=("thesaurus", "uri"), name="one_uri"),
        ),
    ]
