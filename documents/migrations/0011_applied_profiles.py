import hashlib
import json

from django.db import migrations, models

BATCH = 500


def share_profiles(apps, _schema_editor):
    documents = apps.get_model("documents", "Document").objects
    applied = apps.get_model("documents", "AppliedProfile").objects
    keys = list(documents.values_list("pk", flat=True))
    for start in range(0, len(keys), BATCH):
        users = {}
        some = documents.filter(pk__in=keys[start : start + BATCH])
        for key, definition in some.values_list("pk", "profile"):
            users.setdefault(json.dumps(definition, sort_keys=True), []).append(key)
        for text, own in users.items():
            digest, definition = hashlib.sha256(text.encode()).hexdigest()[:32], json.loads(text)
            facts = {"name": definition["name"], "definition": definition}
            applied.get_or_create(digest=digest, defaults=facts)
            documents.filter(pk__in=own).update(applied_profile=digest)


class Migration(migrations.Migration):
    dependencies = [
        ("documents", "0010_stylesheet_files_and_xquery"),
    ]

    operations = [
        migrations.CreateModel(
            name="AppliedProfile",
            fields=[
                (
                    "digest",
                    models.CharField(
                        help_text="Of the definition.",
                        max_length=32,
                        primary_key=True,
                        serialize=False,
                    ),
                ),
                ("name", models.TextField()),
                ("definition", models.JSONField()),
            ],
            options={"default_permissions": ()},
        ),
        migrations.AddField(
            model_name="document",
            name="applied_profile",
            field=models.ForeignKey(
                db_constraint=False,
                db_index=False,
                default="",
                on_delete=models.DO_NOTHING,
                related_name="+",
                to="documents.appliedprofile",
            ),
            preserve_default=False,
        ),
        migrations.RunPython(share_profiles),
        migrations.RemoveField(model_name="document", name="profile"),
    ]
