using System.Text.Json;

namespace MediumTypes.Tests;

public class StoredFormTests
{
    public static TheoryData<string> WrittenByTheFirstRelease => Cases.Of("stored-1.0.0.json");

    [Theory, MemberData(nameof(WrittenByTheFirstRelease))]
    public void A_stored_string_opens_whole_and_is_written_back_the_same(string json)
    {
        var item = JsonElement.Parse(json);
        var type = MediumType.Parse(item.Text("stored"));
        Assert.Equal(item.Text("name"), type.Name);
        Assert.Equal(item.GetProperty("quality").GetDouble(), type.Quality);
        Assert.Equal(
            item.Texts("parameters"), type.Parameters.Select(parameter => $"{parameter.Name}={parameter.Value}"));
        Assert.Equal(item.Text("stored"), type.ToString());
    }
}
