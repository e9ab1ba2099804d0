import django.db.models.deletion
from django.db import migrations, models


def find_first_undoable(apps, schema_editor):
    """Until now an import renumbered the elements, so the edits before it name other ones."""
    documents = apps.get_model("documents", "Document").objects
    edits = apps.get_model("documents", "Edit").objects.order_by("-pk")
    edited = documents.filter(pk__in=edits.values("document"))
    for key, count in list(edited.values_list("pk", "edit_count")):
        for last in edits.filter(document=key).values_list("pk", flat=True)[count : count + 1]:
            documents.filter(pk=key).update(first_undoable=last + 1)


class Migration(migrations.Migration):
    dependencies = [
        ("documents", "0003_field_sets"),
    ]

    operations = [
        migrations.AddField(
            model_name="document",
            name="first_undoable",
            field=models.BigIntegerField(
                default=0,
                help_text="Edits with a lower key were made before the file was imported.",
            ),
        ),
        migrations.AddField(
            model_name="document",
            name="origin",
            field=models.TextField(
                default="", help_text="The folder or archive that held the file."
            ),
        ),
        migrations.AddField(
            model_name="edit",
            name="differences",
            field=models.JSONField(help_text="Of an import, or of the undo of one.", null=True),
        ),
        migrations.AlterField(
            model_name="edit",
            name="operation",
            field=models.CharField(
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
                    ("import", "Imported again"),
                    ("undo", "Undid an edit of"),
                ],
                max_length=20,
                verbose_name="operation",
            ),
        ),
        migrations.CreateModel(
            name="EditPack",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("model", models.CharField(help_text="Its label.", max_length=100)),
                ("content", models.BinaryField()),
                (
                    "edit",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="packs",
                        to="documents.edit",
                    ),
                ),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="TrashItem",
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
                        choices=[("document", "document"), ("thesaurus", "thesaurus")],
                        max_length=20,
                        verbose_name="kind",
                    ),
                ),
                ("key", models.BigIntegerField(help_text="The id that it had, and gets again.")),
                ("name", models.CharField(max_length=500, verbose_name="name")),
                ("author", models.CharField(blank=True, max_length=150, verbose_name="deleted by")),
                (
                    "deleted_at",
                    models.DateTimeField(auto_now_add=True, db_index=True, verbose_name="deleted"),
                ),
                (
                    "collection",
                    models.ForeignKey(
                        null=True,
                        on_delete=django.db.models.deletion.SET_NULL,
                        related_name="+",
                        to="documents.collection",
                        verbose_name="collection",
                    ),
                ),
            ],
            options={
                "verbose_name": "item in the trash",
                "verbose_name_plural": "trash",
                "ordering": ["-id"],
                "default_permissions": (),
            },
        ),
        migrations.CreateModel(
            name="TrashPack",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                ("model", models.CharField(help_text="Its label.", max_length=100)),
                ("content", models.BinaryField()),
                (
                    "item",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="packs",
                        to="documents.trashitem",
                    ),
                ),
            ],
            options={
                "default_permissions": (),
            },
        ),
        migrations.RunPython(find_first_undoable, migrations.RunPython.noop),
    ]
