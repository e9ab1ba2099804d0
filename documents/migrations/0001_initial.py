import django.db.models.deletion
import mptt.fields
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("auth", "0012_alter_user_first_name_max_length"),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name="Collection",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(max_length=100, unique=True, verbose_name="name")),
                (
                    "is_public",
                    models.BooleanField(
                        default=True,
                        help_text="Anyone may read all of a public collection. A private one needs a grant.",
                        verbose_name="public",
                    ),
                ),
            ],
            options={
                "verbose_name": "collection",
                "verbose_name_plural": "collections",
                "ordering": ["name"],
                "permissions": [("read_everything", "Can read all of every collection")],
            },
        ),
        migrations.CreateModel(
            name="SavedProfile",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "name",
                    models.SlugField(
                        allow_unicode=True, max_length=60, unique=True, verbose_name="name"
                    ),
                ),
                ("definition", models.JSONField(verbose_name="definition")),
            ],
            options={
                "verbose_name": "outline profile",
                "verbose_name_plural": "outline profiles",
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="Store",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("next_key", models.BigIntegerField(default=1)),
            ],
        ),
        migrations.CreateModel(
            name="Stylesheet",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "name",
                    models.SlugField(
                        allow_unicode=True, max_length=60, unique=True, verbose_name="name"
                    ),
                ),
                ("xslt", models.TextField(verbose_name="XSLT 1.0")),
                (
                    "default_for",
                    models.CharField(
                        blank=True,
                        help_text="Documents with this profile are shown through it, unless another is chosen.",
                        max_length=60,
                        verbose_name="default for the profile",
                    ),
                ),
            ],
            options={
                "verbose_name": "stylesheet",
                "verbose_name_plural": "stylesheets",
                "ordering": ["name"],
            },
        ),
        migrations.CreateModel(
            name="Document",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.CharField(db_index=True, max_length=500, verbose_name="name")),
                ("title", models.TextField(verbose_name="title")),
                ("version", models.PositiveIntegerField(default=1, verbose_name="version")),
                (
                    "stamp",
                    models.BigIntegerField(help_text="A cache key that changes with the version."),
                ),
                (
                    "checksum",
                    models.CharField(help_text="SHA-256 of the imported file.", max_length=64),
                ),
                (
                    "edit_count",
                    models.PositiveIntegerField(
                        default=0, help_text="Since the file was imported."
                    ),
                ),
                ("changed_at", models.DateTimeField(auto_now=True, verbose_name="changed")),
                (
                    "profile",
                    models.JSONField(help_text="The outline profile, as it was when applied."),
                ),
                (
                    "has_chosen_profile",
                    models.BooleanField(
                        default=False,
                        help_text="Someone chose the profile, so a new import keeps it.",
                    ),
                ),
                (
                    "is_aligned",
                    models.BooleanField(default=False, verbose_name="aligned with dummies"),
                ),
                (
                    "prolog",
                    models.TextField(blank=True, help_text="What precedes the root element."),
                ),
                (
                    "epilog",
                    models.TextField(blank=True, help_text="What follows the root element."),
                ),
                ("element_count", models.PositiveIntegerField(default=0, verbose_name="elements")),
                ("next_element", models.PositiveIntegerField(default=1)),
                ("next_nid", models.PositiveIntegerField(default=1)),
                (
                    "height",
                    models.PositiveSmallIntegerField(default=0, verbose_name="deepest level"),
                ),
                (
                    "node_count",
                    models.PositiveIntegerField(default=0, verbose_name="outline nodes"),
                ),
                ("dummy_count", models.PositiveIntegerField(default=0, verbose_name="dummy nodes")),
                (
                    "collection",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.PROTECT,
                        related_name="documents",
                        to="documents.collection",
                        verbose_name="collection",
                    ),
                ),
            ],
            options={
                "verbose_name": "document",
                "verbose_name_plural": "documents",
                "ordering": ["name", "id"],
            },
        ),
        migrations.CreateModel(
            name="Attachment",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("name", models.TextField()),
                ("content", models.BinaryField(help_text="Compressed with Zstandard.")),
                (
                    "document",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="attachments",
                        to="documents.document",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Edit",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("version", models.PositiveIntegerField(help_text="The version that it made.")),
                (
                    "author",
                    models.CharField(
                        blank=True,
                        help_text="A name, which outlasts the account.",
                        max_length=150,
                        verbose_name="author",
                    ),
                ),
                ("made_at", models.DateTimeField(auto_now_add=True, verbose_name="time")),
                (
                    "operation",
                    models.CharField(
                        choices=[
                            ("insert_before", "Inserted"),
                            ("insert_after", "Inserted"),
                            ("append", "Appended"),
                            ("replace", "Replaced"),
                            ("remove", "Removed"),
                            ("add_term", "Added the term"),
                            ("rename_term", "Renamed the term"),
                            ("move_term", "Moved the term"),
                            ("remove_term", "Removed the term"),
                            ("undo", "Undid an edit of"),
                        ],
                        max_length=20,
                        verbose_name="operation",
                    ),
                ),
                (
                    "element",
                    models.PositiveIntegerField(help_text="The new, changed or removed element."),
                ),
                (
                    "summary",
                    models.TextField(help_text="The element's name and first words, or the term."),
                ),
                (
                    "reversal",
                    models.BinaryField(help_text="What undoing it takes, as compressed JSON."),
                ),
                (
                    "document",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="edits",
                        to="documents.document",
                    ),
                ),
                (
                    "undoes",
                    models.OneToOneField(
                        db_constraint=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="undone_by",
                        to="documents.edit",
                    ),
                ),
            ],
            options={
                "verbose_name": "edit",
                "verbose_name_plural": "edits",
                "ordering": ["-id"],
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="OutlineNode",
            fields=[
                ("id", models.BigIntegerField(primary_key=True, serialize=False)),
                (
                    "order",
                    models.BigIntegerField(
                        help_text="Document order among real siblings; has gaps."
                    ),
                ),
                (
                    "element",
                    models.PositiveIntegerField(help_text="None for a generated dummy.", null=True),
                ),
                ("label", models.TextField(verbose_name="label")),
                ("code", models.TextField(blank=True, verbose_name="code")),
                (
                    "is_renamed",
                    models.BooleanField(
                        default=False, help_text="A dummy that an expert has named."
                    ),
                ),
                ("nid", models.PositiveIntegerField()),
                ("etid", models.PositiveIntegerField()),
                (
                    "dummy_id",
                    models.PositiveSmallIntegerField(
                        choices=[(0, "inner node"), (1, "dummy"), (2, "leaf")]
                    ),
                ),
                ("tree_id", models.PositiveIntegerField(editable=False)),
                ("lft", models.PositiveBigIntegerField(editable=False)),
                ("rght", models.PositiveBigIntegerField(editable=False)),
                ("level", models.PositiveSmallIntegerField(editable=False, verbose_name="level")),
                (
                    "document",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="nodes",
                        to="documents.document",
                    ),
                ),
                (
                    "parent",
                    mptt.fields.TreeForeignKey(
                        db_constraint=False,
                        db_index=False,
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="children",
                        to="documents.outlinenode",
                    ),
                ),
                (
                    "real_parent",
                    models.ForeignKey(
                        db_constraint=False,
                        db_index=False,
                        help_text="The nearest ancestor that is no dummy.",
                        null=True,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="real_children",
                        to="documents.outlinenode",
                    ),
                ),
            ],
            options={
                "verbose_name": "outline node",
                "verbose_name_plural": "outline nodes",
            },
        ),
        migrations.CreateModel(
            name="NodeName",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("key", models.CharField(db_index=True, max_length=200)),
                (
                    "node",
                    models.ForeignKey(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="names",
                        to="documents.outlinenode",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Grant",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "max_level",
                    models.PositiveSmallIntegerField(
                        blank=True,
                        help_text="The root is level 0. Leave empty for all levels.",
                        null=True,
                        verbose_name="down to level",
                    ),
                ),
                (
                    "subtrees_only",
                    models.BooleanField(default=False, verbose_name="only the chosen subtrees"),
                ),
                (
                    "collection",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="grants",
                        to="documents.collection",
                        verbose_name="collection",
                    ),
                ),
                (
                    "group",
                    models.ForeignKey(
                        blank=True,
                        help_text="Leave empty for every visitor, logged in or not.",
                        null=True,
                        on_delete=django.db.models.deletion.CASCADE,
                        to="auth.group",
                        verbose_name="group",
                    ),
                ),
                (
                    "subtrees",
                    models.ManyToManyField(
                        blank=True,
                        related_name="grants",
                        to="documents.outlinenode",
                        verbose_name="subtrees",
                    ),
                ),
            ],
            options={
                "verbose_name": "grant",
                "verbose_name_plural": "grants",
            },
        ),
        migrations.CreateModel(
            name="Partition",
            fields=[
                ("id", models.BigIntegerField(primary_key=True, serialize=False)),
                ("position", models.BigIntegerField(help_text="Orders the partitions; has gaps.")),
                (
                    "floor",
                    models.SmallIntegerField(
                        help_text="The least depth at which an element ends here."
                    ),
                ),
                ("arrays", models.BinaryField()),
                ("xml", models.BinaryField()),
                (
                    "document",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="partitions",
                        to="documents.document",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="ElementRange",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("first", models.PositiveIntegerField()),
                ("last", models.PositiveIntegerField()),
                (
                    "document",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="documents.document",
                    ),
                ),
                (
                    "partition",
                    models.ForeignKey(
                        db_constraint=False,
                        on_delete=django.db.models.deletion.DO_NOTHING,
                        related_name="+",
                        to="documents.partition",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Upload",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("names", models.JSONField(help_text="Of the uploaded files, in order.")),
                (
                    "kind",
                    models.CharField(
                        choices=[
                            ("documents", "XML documents or archives"),
                            ("classification", "A classification: a table or a list"),
                        ],
                        max_length=14,
                        verbose_name="kind",
                    ),
                ),
                ("options", models.JSONField()),
                ("language", models.CharField(help_text="Of the report.", max_length=35)),
                (
                    "state",
                    models.CharField(
                        choices=[
                            ("waiting", "Waiting"),
                            ("running", "Importing"),
                            ("done", "Finished"),
                            ("failed", "Stopped"),
                        ],
                        default="waiting",
                        max_length=7,
                        verbose_name="state",
                    ),
                ),
                ("attempts", models.PositiveSmallIntegerField(default=0)),
                ("percent", models.PositiveSmallIntegerField(default=0)),
                ("detail", models.TextField(blank=True, help_text="Why it stopped.")),
                ("report", models.JSONField(default=dict)),
                ("made_at", models.DateTimeField(auto_now_add=True, verbose_name="time")),
                (
                    "owner",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to=settings.AUTH_USER_MODEL,
                        verbose_name="owner",
                    ),
                ),
            ],
            options={
                "verbose_name": "upload",
                "verbose_name_plural": "uploads",
                "ordering": ["-id"],
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="UploadChunk",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "file",
                    models.PositiveIntegerField(help_text="An index into the upload's names."),
                ),
                ("content", models.BinaryField()),
                (
                    "upload",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="chunks",
                        to="documents.upload",
                    ),
                ),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.AddConstraint(
            model_name="document",
            constraint=models.UniqueConstraint(fields=("collection", "name"), name="one_name"),
        ),
        migrations.AddIndex(
            model_name="outlinenode",
            index=models.Index(fields=["tree_id", "lft"], name="node_tree_order"),
        ),
        migrations.AddIndex(
            model_name="outlinenode",
            index=models.Index(fields=["tree_id", "level", "lft"], name="node_level_order"),
        ),
        migrations.AddIndex(
            model_name="outlinenode",
            index=models.Index(fields=["document", "element"], name="node_element"),
        ),
        migrations.AddIndex(
            model_name="outlinenode",
            index=models.Index(fields=["real_parent", "order"], name="node_children"),
        ),
        migrations.AddIndex(
            model_name="partition",
            index=models.Index(
                fields=["document", "position", "floor", "id"], name="partition_order"
            ),
        ),
        migrations.AddIndex(
            model_name="elementrange",
            index=models.Index(fields=["document", "first"], name="element_range_start"),
        ),
    ]
