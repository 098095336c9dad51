using EnergyMesh.Control.Service;
using EnergyMesh.Forecasting.Service;
using EnergyMesh.Runs;
using Microsoft.EntityFrameworkCore;

namespace EnergyMesh.Storage.Tests;

public sealed class SchemaTests
{
    private const string SqliteCatalog = """
        WITH own AS (SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT LIKE '\_%' ESCAPE '\')
        SELECT format('%s.%s %s %d %d', own.name, c.name, c.type, c."notnull", c.pk)
          FROM own, pragma_table_info(own.name) c
        UNION SELECT format('%s %s %d %d %s', own.name, i.name, i."unique", c.seqno, c.name)
          FROM own, pragma_index_list(own.name) i, pragma_index_info(i.name) c
        UNION SELECT format('%s.%s %s.%s %s', own.name, k."from", k."table", k."to", k.on_delete)
          FROM own, pragma_foreign_key_list(own.name) k
        ORDER BY 1
        """;

    private const string PostgresCatalog = """
        SELECT line FROM (
          SELECT concat_ws(' ', table_name, column_name, data_type, is_nullable, is_identity) AS line
            FROM information_schema.columns WHERE table_schema = 'public'
          UNION SELECT indexdef FROM pg_indexes WHERE schemaname = 'public'
          UNION SELECT conname || pg_get_constraintdef(oid) FROM pg_constraint
            WHERE connamespace = 'public'::regnamespace AND contype <> 'n'
        ) AS lines WHERE line NOT LIKE '%Migrations%' ORDER BY 1
        """;

    private static readonly Type[] Modules = [typeof(RunsModule), typeof(ControlModule), typeof(ModelsModule)];

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task The_migrations_give_the_tables_that_the_models_describe(bool onPostgres)
    {
        await using var migrated = await Site.CreateAsync(onPostgres);
        await using var modelled = await Site.CreateAsync(onPostgres);
        await (await migrated.StartAsync()).DisposeAsync();
        foreach (var (module, file) in Modules.Zip(Site.Files))
        {
            var type = module.Assembly.GetTypes().Single(type => type.IsSubclassOf(typeof(MeshContext)));
            var builder = new DbContextOptionsBuilder();
            var settings = (onPostgres ? builder.UseNpgsql() : builder.UseSqlite()).Options;
            await using var context = (MeshContext)Activator.CreateInstance(type, settings)!;
            var script = context.Database.GenerateCreateScript();
            _ = onPostgres ? await modelled.Postgres!.QueryAsync(script) : modelled.Query(file, script);
        }

        var expected = await CatalogAsync(modelled);

        Assert.Contains(expected, line => line.Contains("DoubtAboveKwh"));
        Assert.Equal(expected, await CatalogAsync(migrated));
    }

    private static async Task<List<string>> CatalogAsync(Site site) => site.Postgres is { } postgres
        ? await postgres.QueryAsync(PostgresCatalog)
        : [.. Site.Files.SelectMany(file => site.Query(file, SqliteCatalog))];
}
