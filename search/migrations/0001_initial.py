import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    initial = True

    dependencies = [
        ("documents", "0001_initial"),
    ]

    operations = [
        migrations.CreateModel(
            name="Block",
            fields=[
                ("id", models.BigIntegerField(primary_key=True, serialize=False)),
                ("keys", models.BinaryField()),
                ("content", models.BinaryField()),
            ],
        ),
        migrations.CreateModel(
            name="Shard",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "stamp",
                    models.BigIntegerField(
                        help_text="A cache key that changes with any of its documents."
                    ),
                ),
                (
                    "collection",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="documents.collection",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Segment",
            fields=[
                (
                    "id",
                    models.BigIntegerField(
                        help_text="Random, so also a cache key.", primary_key=True, serialize=False
                    ),
                ),
                (
                    "first_block",
                    models.BigIntegerField(
                        help_text="The key of its first block; the rest follow."
                    ),
                ),
                ("block_count", models.PositiveIntegerField()),
                ("element_count", models.PositiveIntegerField()),
                ("partition_count", models.PositiveIntegerField()),
                (
                    "partitions",
                    models.BinaryField(help_text="The keys of its partitions, in order, packed."),
                ),
                (
                    "live",
                    models.BinaryField(
                        help_text="A roaring bitmap of its partitions that still exist."
                    ),
                ),
                (
                    "shard",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="segments",
                        to="search.shard",
                    ),
                ),
            ],
        ),
        migrations.CreateModel(
            name="Placement",
            fields=[
                (
                    "document",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE,
                        primary_key=True,
                        related_name="+",
                        serialize=False,
                        to="documents.document",
                    ),
                ),
                (
                    "shard",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="placements",
                        to="search.shard",
                    ),
                ),
            ],
        ),
    ]
