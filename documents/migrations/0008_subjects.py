import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("documents", "0007_site_and_descriptions"),
    ]

    operations = [
        migrations.CreateModel(
            name="SubjectDecision",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "element",
                    models.PositiveIntegerField(
                        help_text="The node's, since ids outlast an import."
                    ),
                ),
                ("uri", models.CharField(max_length=800, verbose_name="URI")),
                ("label", models.TextField(verbose_name="subject")),
                ("is_accepted", models.BooleanField(verbose_name="accepted")),
                ("author", models.CharField(blank=True, max_length=150, verbose_name="author")),
                ("made_at", models.DateTimeField(auto_now=True, verbose_name="time")),
                (
                    "document",
                    models.ForeignKey(
                        db_index=False,
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="documents.document",
                        verbose_name="document",
                    ),
                ),
            ],
            options={
                "verbose_name": "subject",
                "verbose_name_plural": "subjects",
                "ordering": ["-made_at", "-id"],
                "default_permissions": (),
                "constraints": [
                    models.UniqueConstraint(
                        fields=("document", "element", "uri"), name="one_decision"
                    )
                ],
            },
        ),
    ]
