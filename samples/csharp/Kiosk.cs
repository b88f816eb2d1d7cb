// Prints each message of a camera or video once. It takes grey frames on standard input:
//   ffmpeg -f dshow -i video="My Camera" -s 1280x720 -r 30 -pix_fmt gray -f rawvideo - | Kiosk.exe 1280 720

using System;
using System.IO;
using Scan39;

static class Kiosk
{
    static int Main(string[] arguments)
    {
        if (arguments.Length != 2 || !ushort.TryParse(arguments[0], out ushort width) ||
            !ushort.TryParse(arguments[1], out ushort height))
        {
            Console.Error.WriteLine("Usage: Kiosk WIDTH HEIGHT < GREY-FRAMES");
            return 2;
        }
        try
        {
            using (var decoder = new StreamDecoder(new StreamOptions { Append = true }))
            using (var input = new BinaryReader(Console.OpenStandardInput()))
            {
                decoder.Message += (sender, message) => Console.WriteLine(message.Symbol.Text);
                decoder.NoRead += (sender, label) => Console.Error.WriteLine($"Not read: {label.Hint}");
                for (long frame = 0; ; ++frame)
                {
                    byte[] pixels = input.ReadBytes(checked(width * height));
                    if (pixels.Length == 0) break;
                    decoder.Push(new Frame(pixels, width, height), TimeSpan.FromSeconds(frame / 30.0));
                }
                decoder.Finish();
            }
            return 0;
        }
        catch (Exception error) when (error is Scan39Exception || error is OverflowException)
        {
            Console.Error.WriteLine(error.Message);
            return 2;
        }
    }
}
