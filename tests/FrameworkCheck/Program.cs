using System.ComponentModel;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using MediumTypes;

var type = MediumType.Parse("Application/HAL+JSON;charset=\"UTF-8\"; title*=windows-1252''caf%E9");
const string Canonical = "application/hal+json; charset=UTF-8; title*=windows-1252''caf%E9";
Check(Canonical, type.ToString());
Check("utf-8", type.Charset);
Check("café", type.Parameters.GetDecoded("title"));
Check(true, type.Matches("json") && type.Matches("application/*+json"));
Check(true, new HashSet<MediumType> { MediumType.Parse(Canonical) }.Contains(type));
Check(type, JsonSerializer.Deserialize<MediumType>(JsonSerializer.Serialize(type)));
Check(type, TypeDescriptor.GetConverter(typeof(MediumType)).ConvertFromString(Canonical));
Check("text/html", MediumType.Sort(MediumType.ParseList("*/*;q=0.1, text/*, text/html"))[0].Name);

var negotiator = new Negotiator("application/json", "text/csv");
Check("text/csv", negotiator.Negotiate("text/*, */*;q=0.5").Offer);
Check("application/json", negotiator.Negotiate(Encoding.UTF8.GetBytes("application/json, text/plain, */*")).Offer);
Check("zh-Hans", new LanguageNegotiator("en", "zh-Hant", "zh-Hans").Negotiate("zh-CN, en;q=0.5").Offer);
Check("br", new EncodingNegotiator("br", "gzip").Negotiate("gzip, deflate, br").Offer);
Console.WriteLine($"Parsed, stored and negotiated on {RuntimeInformation.FrameworkDescription}.");

static void Check(object expected, object actual)
{
    if (!Equals(expected, actual))
    {
        throw new InvalidOperationException($"Expected {expected}, and got {actual}.");
    }
}
