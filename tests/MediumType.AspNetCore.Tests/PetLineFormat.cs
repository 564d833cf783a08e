using System.Globalization;
using System.Text.Json;
using MediumTypes.Formats;

namespace MediumTypes.AspNetCore.Tests;

/// <summary>A format of a user's own: a pet as "7|Zoë".</summary>
internal sealed class PetLineFormat() : BodyFormat("text/x-pet", "application/x-pet")
{
    protected override bool CanHold(Type type, JsonSerializerOptions jsonOptions) => type == typeof(Pet);

    protected override async ValueTask<object> ReadAsync(
        IncomingBody body, Type type, CancellationToken cancellationToken)
    {
        string[] fields = (await body.ReadTextAsync(cancellationToken)).Split('|');
        return new Pet { Id = int.Parse(fields[0], CultureInfo.InvariantCulture), Name = fields[1] };
    }

    protected override ValueTask WriteAsync(
        OutgoingBody body, object value, Type type, CancellationToken cancellationToken)
    {
        var pet = (Pet)value;
        body.Write($"{pet.Id}|");
        body.Write(pet.Name.Contains('|') ? throw new NotSupportedException("A name cannot have a bar.") : pet.Name);
        return default;
    }
}
