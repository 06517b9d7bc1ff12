<?php
// Laravel's own session, cookie, CSRF and auth middleware, under `php -S`. Debian has neither
// Sanctum nor Fortify, so their routes are written here.
require 'Illuminate/autoload.php';

use Illuminate\Auth\GenericUser;
use Illuminate\Auth\Middleware\Authenticate;
use Illuminate\Contracts\Auth\Authenticatable;
use Illuminate\Contracts\Auth\UserProvider;
use Illuminate\Cookie\Middleware\AddQueuedCookiesToResponse;
use Illuminate\Cookie\Middleware\EncryptCookies;
use Illuminate\Foundation\Http\Middleware\VerifyCsrfToken;
use Illuminate\Http\Request;
use Illuminate\Session\Middleware\StartSession;
use Illuminate\Support\Facades\Auth;
use Illuminate\Support\Facades\Route;

/** Each account's email and password are its name. */
class Accounts implements UserProvider
{
    public function retrieveById($id)
    {
        $fields = ['id' => $id, 'password' => '', 'remember_token' => "token-of-$id"];
        return in_array($id, ['admin', 'editor']) ? new GenericUser($fields) : null;
    }

    public function retrieveByToken($id, $token)
    {
        return $token === "token-of-$id" ? $this->retrieveById($id) : null;
    }

    public function updateRememberToken(Authenticatable $user, $token) {}

    public function retrieveByCredentials(array $credentials)
    {
        return $this->retrieveById($credentials['email']);
    }

    public function validateCredentials(Authenticatable $user, array $credentials)
    {
        return $credentials['password'] === $user->id;
    }
}

$home = getenv('DATA_FOLDER');
$app = new Illuminate\Foundation\Application($home);
$app['env'] = 'production';
$app['request'] = $request = Request::capture();
$app['config'] = new Illuminate\Config\Repository([
    'app' => ['key' => getenv('APP_KEY'), 'cipher' => 'AES-256-CBC'],
    'view' => ['paths' => [], 'compiled' => $home],
    'logging' => ['default' => 'none', 'channels' => ['none' => [
        'driver' => 'monolog', 'handler' => Monolog\Handler\NullHandler::class,
    ]]],
    'session' => [
        'driver' => 'file', 'files' => $home, 'lifetime' => 120, 'expire_on_close' => true,
        'lottery' => [0, 1], 'cookie' => 'laravel_session', 'path' => '/', 'domain' => null,
        'secure' => false, 'same_site' => 'lax',
    ],
    'auth' => [
        'defaults' => ['guard' => 'web'],
        'guards' => ['web' => ['driver' => 'session', 'provider' => 'users']],
        'providers' => ['users' => ['driver' => 'accounts']],
    ],
]);
$app->singleton(Illuminate\Contracts\Debug\ExceptionHandler::class, Illuminate\Foundation\Exceptions\Handler::class);
Illuminate\Support\Facades\Facade::setFacadeApplication($app);
foreach (['Auth', 'Cookie', 'Encryption', 'Filesystem', 'Session', 'View'] as $part) {
    $app->register("Illuminate\\$part\\{$part}ServiceProvider");
}
$app->boot();
Auth::provider('accounts', fn () => new Accounts());

Route::get('/end-sessions', fn () => array_map('unlink', glob("$home/*")));
Route::middleware([
    EncryptCookies::class, AddQueuedCookiesToResponse::class, StartSession::class, VerifyCsrfToken::class,
])->group(function () {
    Route::get('/sanctum/csrf-cookie', fn () => response()->noContent());
    Route::post('/login', function (Request $request) {
        // As the `guest` middleware does. This server has no home page.
        if (Auth::check()) return redirect('/home');
        if (!Auth::attempt($request->only('email', 'password'), $request->boolean('remember'))) {
            $errors = ['email' => ['These credentials do not match our records.']];
            return response()->json(['message' => 'The given data was invalid.', 'errors' => $errors], 422);
        }
        $request->session()->regenerate();
        return ['two_factor' => false];
    });
    Route::middleware(Authenticate::class)->group(function () {
        Route::post('/logout', function (Request $request) {
            Auth::logout();
            $request->session()->invalidate();
            $request->session()->regenerateToken();
            return response()->noContent();
        });
        Route::get('/api/user', fn () => ['id' => Auth::id(), 'email' => Auth::id()]);
        Route::any('/api/users', fn () => Auth::id() === 'admin' ? [] : abort(403));
        Route::any('/api/notes', function (Request $request) {
            // It ends when the test says so, and then saves its own copy of the session.
            if ($request->has('slow')) file_get_contents(getenv('APP_ORIGIN') . '/gate');
            return [];
        });
    });
});

$kernel = new class ($app, $app['router']) extends Illuminate\Foundation\Http\Kernel {
    protected $bootstrappers = [];
};
$kernel->handle($request)->send();
