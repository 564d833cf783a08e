using System.Text.Json;
using MediumTypes.Formats;

namespace Quickstart;

/// <summary>A format of our own, for the server and the client alike: a pet as "7:Rex".</summary>
public sealed class PetTagFormat() : BodyFormat("text/x-pet-tag")
{
    protected override bool CanHold(Type type, JsonSerializerOptions jsonOptions) => type == typeof(Pet);

    protected override async ValueTask<object?> ReadAsync(
        IncomingBody body, Type type, CancellationToken cancellationToken)
    {
        string text = await body.ReadTextAsync(cancellationToken);
        return text.Split(':', 2) is [var number, var name] && int.TryParse(number, out int id)
            ? new Pet(id, name)
            : throw new BodyException("A pet tag is a number, a colon and a name.");
    }

    protected override ValueTask WriteAsync(
        OutgoingBody body, object value, Type type, CancellationToken cancellationToken)
    {
        var pet = (Pet)value;
        body.Write($"{pet.Id}:{pet.Name}");
        return ValueTask.CompletedTask;
    }
}
