import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("search", "0002_generation"),
        ("thesaurus", "0002_label_help"),
    ]

    operations = [
        migrations.CreateModel(
            name="SubjectModel",
            fields=[
                (
                    "thesaurus",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="+",
                        serialize=False,
                        to="thesaurus.thesaurus",
                    ),
                ),
                ("generation", models.BigIntegerField(help_text="A cache key.")),
                (
                    "revision",
                    models.PositiveSmallIntegerField(help_text="Of the analysis of its words."),
                ),
                ("trained_at", models.DateTimeField(auto_now=True)),
                (
                    "sources",
                    models.JSONField(help_text="Each document learnt from, with its version."),
                ),
                ("report", models.JSONField()),
                ("arrays", models.BinaryField()),
            ],
            options={
                "default_permissions": (),
            },
        ),
    ]
